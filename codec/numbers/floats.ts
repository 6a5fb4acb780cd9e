import { codecOf } from "../_engine/codec.ts";
import { Node } from "../_engine/node.ts";
import { viewCodeOf } from "../_engine/view_types.ts";
import { flatShape } from "../_specialise/run.ts";
import type { Codec } from "../types.ts";

// Half precision is done by hand, because not every runtime has it.

function fromHalf(half: number): number {
  const exponent = half >> 10 & 31;
  const fraction = half & 1023;
  const size = exponent === 31
    ? (fraction ? NaN : Infinity)
    : (exponent ? fraction + 1024 : fraction * 2) * 2 ** (exponent - 25);
  return half >> 15 ? -size : size;
}

function toHalf(value: number): number {
  if (Number.isNaN(value)) return 0x7e00;
  const sign = value < 0 || 1 / value < 0 ? 0x8000 : 0;
  const size = Math.abs(value);
  if (size === Infinity) return sign | 0x7c00;
  const exponent = Math.max(31 - Math.clz32(size * 2 ** 14), 0);
  const steps = size * 2 ** (24 - exponent);
  // Ties go to the even neighbour. A carry moves into the exponent by itself.
  const rounded = Math.round(steps) - (steps % 2 === 0.5 ? 1 : 0);
  return sign | exponent * 1024 + rounded;
}

let spare: DataView | undefined;

/** `overflow` is the least size that would round to infinity. */
function float(
  bits: number,
  overflow: number,
  isLittle: boolean,
): Codec<number> {
  const name = `float${bits}${isLittle ? "L" : ""}`;
  const accepts = (value: unknown) =>
    typeof value === "number" &&
    !(Math.abs(value) >= overflow && Math.abs(value) < Infinity);

  return codecOf(
    new Node<number>({
      name,
      min: bits,
      max: bits,
      code: viewCodeOf(bits, "float", isLittle),
      shape: bits === 16 ? undefined : flatShape({
        bits,
        isAligned: true,
        type: `Float${bits}`,
        isLittle,
        accepts: (value) =>
          `typeof ${value}=="number"` +
          (bits === 64
            ? ""
            : `&&!(Math.abs(${value})>=${overflow}&&Math.abs(${value})<1/0)`),
      }),
      read(r) {
        let { view, pos } = r;
        if (pos + bits > r.end) return r.short(bits);
        if (bits === 16) return fromHalf(r.uint(16, isLittle));
        if (pos & 7 || r.lsb >= 0) {
          view = spare ??= new DataView(new ArrayBuffer(8));
          for (let i = pos = 0; i < bits / 8; i++) view.setUint8(i, r.small(8));
        } else r.pos = pos + bits;
        return bits === 32
          ? view.getFloat32(pos / 8, isLittle)
          : view.getFloat64(pos / 8, isLittle);
      },
      write(w, value) {
        if (!accepts(value)) {
          const why = typeof value === "number" ? "too large" : "not a number";
          return w.refuse(value, name, `it is ${why}`);
        }
        if (bits === 16) return w.uint(toHalf(value), 16, isLittle);
        const isDirect = !(w.pos & 7) && w.lsb < 0;
        const index = isDirect ? w.reserve(bits) / 8 : 0;
        const view = isDirect
          ? w.view
          : spare ??= new DataView(new ArrayBuffer(8));
        if (bits === 32) view.setFloat32(index, value, isLittle);
        else view.setFloat64(index, value, isLittle);
        for (let i = 0; !isDirect && i < bits / 8; i++) {
          w.small(view.getUint8(i), 8);
        }
      },
    }),
  );
}

const HALF_OVERFLOW = 65520;
const SINGLE_OVERFLOW = 3.4028235677973366e38;

/** A big-endian IEEE 754 half. Encoding rounds to the nearest, but never to infinity. */
export const float16: Codec<number> = /* @__PURE__ */ float(
  16,
  HALF_OVERFLOW,
  false,
);
/** A little-endian IEEE 754 half. */
export const float16L: Codec<number> = /* @__PURE__ */ float(
  16,
  HALF_OVERFLOW,
  true,
);
/** A big-endian IEEE 754 single. Encoding rounds to the nearest, but never to infinity. */
export const float32: Codec<number> = /* @__PURE__ */ float(
  32,
  SINGLE_OVERFLOW,
  false,
);
/** A little-endian IEEE 754 single. */
export const float32L: Codec<number> = /* @__PURE__ */ float(
  32,
  SINGLE_OVERFLOW,
  true,
);
/** A big-endian IEEE 754 double. */
export const float64: Codec<number> = /* @__PURE__ */ float(
  64,
  Infinity,
  false,
);
/** A little-endian IEEE 754 double. */
export const float64L: Codec<number> = /* @__PURE__ */ float(
  64,
  Infinity,
  true,
);
