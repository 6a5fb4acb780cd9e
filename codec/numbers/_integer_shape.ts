import type { Shape } from "../_specialise/generator.ts";
import { flatShape } from "../_specialise/run.ts";

export function integerShape(
  bits: number,
  isSigned: boolean,
  isLittle: boolean,
): Shape | undefined {
  // Each piece's offset and width, and how many of the value's bits lie below it.
  const pieces = (): [number, number, number][] => {
    const most = isLittle ? 8 : 24;
    return Array.from({ length: Math.ceil(bits / most) }, (_, i) => {
      const offset = i * most;
      const width = Math.min(bits - offset, most);
      return [offset, width, isLittle ? offset : bits - offset - width];
    });
  };
  const spare = 32 - bits;
  const min = isSigned ? -(2 ** (bits - 1)) : 0;

  return flatShape({
    bits,
    isLittle,
    type: bits === 8 || bits === 16 || bits === 32
      ? `${isSigned ? "Int" : "Uint"}${bits}`
      : undefined,
    load: (piece) =>
      pieces().map(([offset, width, below]) => {
        const isTop = isSigned && below + width === bits;
        const extend = isTop ? `<<${32 - width}>>${32 - width}` : "";
        return `(${piece(offset, width)}${extend})*${2 ** below}`;
      }).join("+"),
    store: (value) =>
      pieces().map(([offset, width, below]) => [
        offset,
        width,
        spare < 0 ? `Math.floor(${value}/${2 ** below})` : `${value}>>${below}`,
      ]),
    accepts: (value) =>
      spare < 0
        ? `Number.isInteger(${value})&&${value}>=${min}&&${value}<${
          min + 2 ** bits
        }`
        : isSigned || !spare
        ? `${value}<<${spare}${isSigned ? ">>" : ">>>"}${spare}===${value}`
        : `(${value}&${2 ** bits - 1})===${value}`,
  });
}
