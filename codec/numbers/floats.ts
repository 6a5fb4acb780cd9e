import { codecOf } from "../_engine/codec.ts";
import type { Fail } from "../_engine/fault.ts";
import { Node, ROUNDS } from "../_engine/node.ts";
import type { Reader } from "../_engine/reader.ts";
import { viewCodeOf } from "../_engine/view_types.ts";
import type { Writer } from "../_engine/writer.ts";
import type { Shape } from "../_specialise/generator.ts";
import { type Flat, flatShape } from "../_specialise/run.ts";
import type { Codec } from "../types.ts";
import { readByte, scratch, writeByte } from "./_bytes.ts";
import { fromHalf, toHalf } from "./_half.ts";

// Whether a NaN keeps its payload in a variable depends on how far the engine has
// optimised the code. So every NaN is written as the constant one.

function floatShape(
  bits: number,
  overflow: number,
  isLittle: boolean,
): Shape | undefined {
  const flat: Flat = {
    bits,
    isAligned: true,
    type: bits === 16 ? "Uint16" : `Float${bits}`,
    isLittle,
    lsb: "bytes",
    accepts(value) {
      const isNumber = `typeof ${value} === "number"`;
      if (overflow === Infinity) return isNumber;
      const size = `Math.abs(${value})`;
      return `${isNumber} && !(${size} >= ${overflow} && ${size} < Infinity)`;
    },
  };
  if (bits > 16) return flatShape(flat);
  return {
    isOrderFree: true,
    read(g, node) {
      const convert = g.constant(fromHalf, "fromHalf");
      return g.pure("half", `${convert}(${g.flat(node, flat)})`);
    },
    write(g, value, node) {
      const convert = g.constant(toHalf, "toHalf");
      g.flat(node, { ...flat, stored: () => `${convert}(${value})` }, value);
    },
  };
}

/** `overflow` is the least size that would round to infinity. */
function float(
  bits: number,
  overflow: number,
  isLittle: boolean,
): Codec<number> {
  const name = `float${bits}${isLittle ? "L" : ""}`;

  // As fields on a byte, singles and doubles mostly go by their `code` instead.
  function read(r: Reader): number | Fail {
    if (!r.has(bits)) return r.short(bits);
    const view = scratch();
    for (let i = 0; i < bits / 8; i++) view.setUint8(i, readByte(r));
    if (bits === 16) return fromHalf(view.getUint16(0, isLittle));
    if (bits === 32) return view.getFloat32(0, isLittle);
    return view.getFloat64(0, isLittle);
  }

  function write(w: Writer, value: number): Fail | void {
    if (typeof value !== "number") {
      return w.refuse(value, name, "it is not a number");
    }
    if (Math.abs(value) >= overflow && Number.isFinite(value)) {
      return w.refuse(value, name, "it is too large");
    }
    const view = scratch();
    const stored = Number.isNaN(value) ? NaN : value;
    if (bits === 16) view.setUint16(0, toHalf(value), isLittle);
    else if (bits === 32) view.setFloat32(0, stored, isLittle);
    else view.setFloat64(0, stored, isLittle);
    for (let i = 0; i < bits / 8; i++) writeByte(w, view.getUint8(i));
  }

  return codecOf(
    new Node<number>({
      name,
      min: bits,
      max: bits,
      traits: bits < 64 ? ROUNDS : 0,
      code: viewCodeOf(bits, "float", isLittle),
      shape: floatShape(bits, overflow, isLittle),
      read,
      write,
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
