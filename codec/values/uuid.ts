import { codecOf } from "../_engine/codec.ts";
import type { Fail } from "../_engine/fault.ts";
import { Node } from "../_engine/node.ts";
import type { Reader } from "../_engine/reader.ts";
import type { Writer } from "../_engine/writer.ts";
import { readByte, writeByte } from "../numbers/_bytes.ts";
import { digitOf, DIGITS } from "../numbers/_digits.ts";
import type { Codec } from "../types.ts";

/** Where the two digits of each byte start in the text. */
const PLACES = [0, 2, 4, 6, 9, 11, 14, 16, 19, 21, 24, 26, 28, 30, 32, 34];

/** The code units of the last UUID, whose hyphens stay. */
let lastUnits: number[] | undefined;

function read(r: Reader): string | Fail {
  if (!r.has(128)) return r.short(128);
  const units = lastUnits ??= Array.from(
    "-".repeat(36),
    (hyphen) => hyphen.charCodeAt(0),
  );
  for (let i = 0; i < PLACES.length; i++) {
    const byte = readByte(r);
    units[PLACES[i]] = DIGITS.charCodeAt(byte >> 4);
    units[PLACES[i] + 1] = DIGITS.charCodeAt(byte & 15);
  }
  return String.fromCharCode.apply(null, units);
}

function refuse(w: Writer, value: unknown): Fail {
  return w.refuse(value, "uuid", "expected 32 hex digits, as 8-4-4-4-12");
}

function write(w: Writer, value: string): Fail | void {
  const hasForm = typeof value === "string" && value.length === 36 &&
    value[8] === "-" && value[13] === "-" && value[18] === "-" &&
    value[23] === "-";
  if (!hasForm) return refuse(w, value);
  for (let i = 0; i < PLACES.length; i++) {
    const high = digitOf(value.charCodeAt(PLACES[i]));
    const low = digitOf(value.charCodeAt(PLACES[i] + 1));
    if ((high | low) > 15) return refuse(w, value);
    writeByte(w, (high << 4) | low);
  }
}

/** Sixteen bytes, as a lower-case UUID string. Either case is encoded. */
export const uuid: Codec<string> = /* @__PURE__ */ codecOf(
  /* @__PURE__ */ new Node({ name: "uuid", min: 128, max: 128, read, write }),
);
