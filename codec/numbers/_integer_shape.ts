// The fast path of integers of up to 53 bits.

import type { Shape } from "../_specialise/generator.ts";
import { flatShape, type Piece } from "../_specialise/run.ts";

/** Some bits of an integer: where they stand, and how many of its bits are lower. */
interface Part {
  readonly offset: number;
  readonly width: number;
  readonly below: number;
}

function partsOf(bits: number, isLittle: boolean): Part[] {
  const most = isLittle ? 8 : 24;
  const parts: Part[] = [];
  for (let offset = 0; offset < bits; offset += most) {
    const width = Math.min(bits - offset, most);
    parts.push({
      offset,
      width,
      below: isLittle ? offset : bits - offset - width,
    });
  }
  return parts;
}

function rangeCheck(value: string, bits: number, isSigned: boolean): string {
  if (bits > 32) {
    const min = isSigned ? -(2 ** (bits - 1)) : 0;
    return `Number.isInteger(${value}) && ${value} >= ${min} && ${value} < ${
      min + 2 ** bits
    }`;
  }
  const spare = 32 - bits;
  if (isSigned) return `((${value} << ${spare}) >> ${spare}) === ${value}`;
  if (bits === 32) return `(${value} >>> 0) === ${value}`;
  return `(${value} & ${2 ** bits - 1}) === ${value}`;
}

/** An expression for an integer, from expressions for its pieces. */
export function integerLoad(
  piece: (offset: number, width: number) => string,
  bits: number,
  isSigned: boolean,
  isLittle: boolean,
): string {
  return partsOf(bits, isLittle).map(({ offset, width, below }) => {
    let term = piece(offset, width);
    if (isSigned && below + width === bits) {
      term = `((${term} << ${32 - width}) >> ${32 - width})`;
    }
    return below === 0 ? term : `${term} * ${2 ** below}`;
  }).join(" + ");
}

export function integerPieces(
  value: string,
  bits: number,
  isLittle: boolean,
): Piece[] {
  return partsOf(bits, isLittle).map(({ offset, width, below }) => {
    const shifted = bits > 32
      ? `Math.floor(${value} / ${2 ** below})`
      : `${value} >> ${below}`;
    return [offset, width, shifted];
  });
}

export function integerShape(
  bits: number,
  isSigned: boolean,
  isLittle: boolean,
  isNamed: boolean,
): Shape | undefined {
  const isViewType = bits === 8 || bits === 16 || bits === 32;
  const asBitField = isSigned ? "signed" : "unsigned";
  return flatShape({
    bits,
    isLittle,
    type: isViewType ? `${isSigned ? "Int" : "Uint"}${bits}` : undefined,
    lsb: isNamed ? "bytes" : asBitField,
    load: (piece) => integerLoad(piece, bits, isSigned, isLittle),
    store: (value) => integerPieces(value, bits, isLittle),
    accepts: (value) => rangeCheck(value, bits, isSigned),
  });
}
