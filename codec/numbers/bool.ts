import { checkRange } from "../../bits/_internal.ts";
import { codecOf } from "../_engine/codec.ts";
import { Node } from "../_engine/node.ts";
import { flatShape } from "../_specialise/run.ts";
import type { Codec } from "../types.ts";

/** A boolean of 1 to 53 bits. True is written as all ones, and read from anything but zero. */
export function boolOf(bits: number): Codec<boolean> {
  checkRange("a width", bits, 53, 1);
  const name = bits > 1 ? `boolOf(${bits})` : "bool";
  return codecOf(
    new Node<boolean>({
      name,
      min: bits,
      max: bits,
      shape: bits > 24 ? undefined : flatShape({
        bits,
        lsb: "bytes",
        load: (piece) => `${piece(0, bits)} !== 0`,
        store: (value) => [[0, bits, `${value} ? -1 : 0`]],
        accepts: (value) => `typeof ${value} === "boolean"`,
      }),
      read: (r) => !r.has(bits) ? r.short(bits) : r.uint(bits, false) > 0,
      write: (w, value) =>
        typeof value === "boolean"
          ? w.uint(value ? -1 : 0, bits, false)
          : w.refuse(value, name, "expected a boolean"),
    }),
  );
}

/** One bit. */
export const bool: Codec<boolean> = /* @__PURE__ */ boolOf(1);
