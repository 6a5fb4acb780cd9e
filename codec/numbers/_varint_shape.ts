// The fast path of varints with the low group first. It takes those of up to four
// bytes that start on a byte, and leaves the rest, and every failure, to the closures.

import type { Node } from "../_engine/node.ts";
import type { Generator, Shape } from "../_specialise/generator.ts";
import type { Sign } from "./_varint.ts";

/** The bits in four groups. Shifts keep these within a small integer. */
export const SMALL_BITS = 28;

/** The value that `raw` stands for, when its groups held `bits` in all. */
function withSign(sign: Sign, raw: string, bits: string): string {
  if (sign === "zigzag") return `(${raw} >>> 1) ^ -(${raw} & 1)`;
  if (sign !== "extended") return raw;
  return `(${raw} << (32 - ${bits})) >> (32 - ${bits})`;
}

function emitRead(g: Generator, sign: Sign, read: Node["read"]): string {
  const next = g.let("next", "pos");
  const value = g.let("varint", "0");
  const bits = g.let("bits", "0");
  const byte = g.let("byte", "0x80");
  g.if("(pos & 7) === 0", () => {
    const goesOn = `${byte} > 0x7f && ${bits} < ${SMALL_BITS}`;
    g.while(`${goesOn} && ${next} + 8 <= end`, () => {
      g.assign(byte, `view.getUint8(${next} / 8)`);
      g.statement(`${value} |= (${byte} & 0x7f) << ${bits}`);
      g.statement(`${bits} += 7`);
      g.statement(`${next} += 8`);
    });
  });
  g.if(`${byte} <= 0x7f`, () => {
    g.assign("pos", next);
    g.assign(value, withSign(sign, value, bits));
  }, () => g.assign(value, g.step(`${g.constant(read, "read")}(cursor)`)));
  return value;
}

function emitWrite(
  g: Generator,
  sign: Sign,
  write: Node["write"],
  value: string,
): void {
  const spare = 32 - SMALL_BITS;
  const isSmall = sign === "zigzag" || sign === "extended"
    ? `((${value} << ${spare}) >> ${spare}) === ${value}`
    : `(${value} & ${2 ** SMALL_BITS - 1}) === ${value}`;
  const hasRoom = "(pos & 7) === 0 && pos + 32 <= end";
  g.if(`typeof ${value} === "number" && ${isSmall} && ${hasRoom}`, () => {
    const rest = g.let(
      "rest",
      sign === "zigzag" ? `(${value} << 1) ^ (${value} >> 31)` : `${value} | 0`,
    );
    const goesOn = sign === "extended"
      ? `${rest} >= 0x40 || ${rest} < -0x40`
      : `${rest} > 0x7f`;
    g.while(goesOn, () => {
      g.statement(`view.setUint8(pos / 8, ${rest} | 0x80)`);
      g.statement(`${rest} >>= 7`);
      g.statement("pos += 8");
    });
    g.statement(`view.setUint8(pos / 8, ${rest} & 0x7f)`);
    g.statement("pos += 8");
  }, () => g.step(`${g.constant(write, "write")}(cursor, ${value})`));
}

export function varintShape(
  sign: Sign,
  read: Node<number>["read"],
  write: Node<number>["write"],
): Shape {
  return {
    read: (g) => emitRead(g, sign, read),
    write: (g, value) => emitWrite(g, sign, write, value),
  };
}
