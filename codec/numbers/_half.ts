// Half precision is done by hand, because not every runtime has it.

const SIGN = 0x8000;
const INFINITY = 0x7c00;
const QUIET_NAN = 0x7e00;
/** What the exponent counts in. It is also the fraction's hidden bit. */
const EXPONENT_UNIT = 1024;

export function fromHalf(half: number): number {
  const exponent = (half >> 10) & 31;
  const fraction = half & (EXPONENT_UNIT - 1);
  if (exponent === 31 && fraction !== 0) return NaN;
  const steps = exponent === 0 ? fraction * 2 : fraction + EXPONENT_UNIT;
  const size = exponent === 31 ? Infinity : steps * (1 << exponent) / 2 ** 25;
  return half & SIGN ? -size : size;
}

/** A finite `value` must not round to infinity. */
export function toHalf(value: number): number {
  if (Number.isNaN(value)) return QUIET_NAN;
  const sign = value < 0 || Object.is(value, -0) ? SIGN : 0;
  const size = Math.abs(value);
  if (size === Infinity) return sign | INFINITY;
  const exponent = Math.max(31 - Math.clz32(size * 2 ** 14), 0);
  const steps = size * 2 ** 24 / (1 << exponent);
  const nearest = Math.round(steps);
  // Ties go to the even neighbour. A carry moves into the exponent by itself.
  const rounded = nearest - steps === 0.5 ? nearest & ~1 : nearest;
  return sign | (exponent * EXPONENT_UNIT + rounded);
}
