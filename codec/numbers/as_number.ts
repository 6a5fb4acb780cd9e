import { show } from "../../bits/_internal.ts";
import { codecOf, nodeOf } from "../_engine/codec.ts";
import { invalid, mapped } from "../_engine/convert.ts";
import type { Fail, Fault } from "../_engine/fault.ts";
import { type Node, wrapping } from "../_engine/node.ts";
import type { Reader } from "../_engine/reader.ts";
import type { Writer } from "../_engine/writer.ts";
import type { Codec } from "../types.ts";
import { readPlain, type Sign, writeLowFirst } from "./_varint.ts";
import { varintShape } from "./_varint_shape.ts";
import { lowFirstSigns } from "./_varlong.ts";
import { joinedSigned, wordOf } from "./_words.ts";

const WORD = 0x100000000;

function unsafe(value: unknown): Fault {
  return invalid(
    () => `Cannot use ${show(value)} as a number: expected a safe integer`,
  );
}

function toNumber(value: bigint): number | Fault {
  if (BigInt.asIntN(64, value) !== value) return unsafe(value);
  const number = wordOf(value, 1) * WORD + (wordOf(value, 0) >>> 0);
  return Number.isSafeInteger(number) ? number : unsafe(value);
}

function toBigint(value: number): bigint | Fault {
  if (!Number.isSafeInteger(value)) return unsafe(value);
  return joinedSigned(Math.floor(value / WORD), value);
}

/** Acts as `general`, which converts a 64-bit varint, but mostly makes no bigint. */
function direct(general: Node<number>, sign: Sign): Node<number> {
  const isZigzag = sign === "zigzag";

  function read(r: Reader): number | Fail {
    // Under an observer, children have to be read the same way at each try.
    const raw = sign === "extended" || r.observer ? -1 : readPlain(r);
    if (raw < 0) return general.read(r);
    if (!isZigzag) return raw;
    return (raw & 1) === 0 ? raw / 2 : (-1 - raw) / 2;
  }

  function write(w: Writer, value: number): Fail | void {
    if (sign !== "extended" && Number.isInteger(value)) {
      const zigzag = value < 0 ? -1 - 2 * value : 2 * value;
      const raw = isZigzag ? zigzag : value;
      if (raw >= 0 && Number.isSafeInteger(raw)) return writeLowFirst(w, raw);
    }
    return general.write(w, value);
  }

  const shape = varintShape(sign, read, write);
  const { name, args } = general;
  return wrapping(general, name, { args, shape, read, write });
}

/**
 * A `bigint` codec as a `number`, for use as a size or count. A value that a
 * `number` cannot hold exactly is an error.
 */
export function asNumber(codec: Codec<bigint>): Codec<number> {
  const inner = nodeOf(codec);
  const general = mapped(inner, toNumber, toBigint);
  const sign = lowFirstSigns.get(inner);
  return codecOf(sign ? direct(general, sign) : general);
}
