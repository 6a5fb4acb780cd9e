// Varints of 64 bits. The work is done on their two 32-bit words.

import type { Fail } from "../_engine/fault.ts";
import { Node } from "../_engine/node.ts";
import type { Reader } from "../_engine/reader.ts";
import type { Writer } from "../_engine/writer.ts";
import { readByte, writeByte } from "./_bytes.ts";
import { GROUP, MORE, SIGN, type Sign, tooLong } from "./_varint.ts";
import { joined, joinedSigned, wordOf } from "./_words.ts";

/** Where the tenth group starts, of which only one bit counts. */
const LAST_SHIFT = 63;

/** The 64-bit varints that have their low group first. */
export const lowFirstSigns: WeakMap<Node, Sign> = /* @__PURE__ */ new WeakMap();

/** The seven bits from `shift` up. `fill` is what lies above the 64th: 0 or -1. */
function groupAt(low: number, high: number, fill: number, shift: number) {
  if (shift === LAST_SHIFT) return ((high >>> 31) | (fill << 1)) & GROUP;
  if (shift >= 32) return (high >>> (shift - 32)) & GROUP;
  const carried = shift > 32 - 7 ? high << (32 - shift) : 0;
  return ((low >>> shift) | carried) & GROUP;
}

/** The bits up to the highest that is set. */
function widthOf(low: number, high: number): number {
  return high === 0 ? 32 - Math.clz32(low) : 64 - Math.clz32(high);
}

export function varlong(
  name: string,
  sign: Sign,
  isHighFirst: boolean,
): Node<bigint> {
  const isUnsigned = sign === "unsigned";
  const isZigzag = sign === "zigzag";
  const isExtended = sign === "extended";
  const range = isUnsigned ? "0 to 2^64 - 1" : "-2^63 to 2^63 - 1";

  function read(r: Reader): bigint | Fail {
    let low = 0;
    let high = 0;
    let fits = true;
    for (let shift = 0, byte = MORE; byte >= MORE; shift += 7) {
      if (shift > LAST_SHIFT) return tooLong(r, name, 64);
      if (!r.has(8)) return r.short(8);
      byte = readByte(r);
      const isNegative = isExtended && byte >= SIGN && byte < MORE;
      const group = isNegative ? byte - 128 : byte & GROUP;
      if (isHighFirst) {
        fits &&= high >>> (32 - 7) === 0;
        high = (high << 7) | (low >>> (32 - 7));
        low = (low << 7) | group;
      } else if (shift < 32) {
        low |= group << shift;
        high = group >> Math.min(32 - shift, 31);
      } else {
        high |= group << (shift - 32);
        if (shift < LAST_SHIFT) continue;
        fits = group === 0 || group === (isExtended ? -1 : 1);
      }
    }
    if (!fits) return tooLong(r, name, 64);
    if (isZigzag) {
      const flip = -(low & 1);
      low = ((low >>> 1) | (high << 31)) ^ flip;
      high = (high >>> 1) ^ flip;
    }
    return isUnsigned ? joined(high, low) : joinedSigned(high, low);
  }

  function accepts(value: bigint): boolean {
    if (typeof value !== "bigint") return false;
    if (isUnsigned) return BigInt.asUintN(64, value) === value;
    return BigInt.asIntN(64, value) === value;
  }

  function write(w: Writer, value: bigint): Fail | void {
    if (!accepts(value)) {
      return w.refuse(value, name, `expected a bigint from ${range}`);
    }
    let low = wordOf(value, 0);
    let high = wordOf(value, 1);
    if (isZigzag) {
      const flip = high >> 31;
      high = ((high << 1) | (low >>> 31)) ^ flip;
      low = (low << 1) ^ flip;
    }
    const fill = isExtended ? high >> 31 : 0;
    const bits = widthOf(low ^ fill, high ^ fill) + (isExtended ? 1 : 0);
    const last = Math.max(Math.ceil(bits / 7) - 1, 0) * 7;
    for (let done = 0; done <= last; done += 7) {
      const group = groupAt(low, high, fill, isHighFirst ? last - done : done);
      writeByte(w, done < last ? group | MORE : group);
    }
  }

  const node = new Node<bigint>({ name, min: 8, max: 80, read, write });
  if (!isHighFirst) lowFirstSigns.set(node, sign);
  return node;
}
