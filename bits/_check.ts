import { show } from "./_show.ts";

/** Returns `value` if it is an integer from `min` to `max`. */
export function checkRange(
  name: string,
  value: number,
  max: number = Number.MAX_SAFE_INTEGER,
  min = 0,
): number {
  if (Number.isInteger(value) && value >= min && value <= max) return value;
  const reason = max < min
    ? "the vector is empty"
    : `the range is the integers ${min} to ${max}`;
  throw new RangeError(`Cannot use ${show(value)} as ${name}: ${reason}`);
}

/** Raises a negative count to 0. Fractions and NaN are mistakes, not counts. */
export function clampCount(count: number): number {
  if (count === Infinity) return count;
  if (Number.isInteger(count) || count === -Infinity) {
    return count > 0 ? count : 0;
  }
  return checkRange("a count", count);
}

export function checkByte(value: number): number {
  return checkRange("a byte", value, 255);
}

export function checkType<T>(
  value: T,
  type: "string" | "boolean" | "bigint" | "function",
): T {
  const actual = typeof value;
  if (actual === type) return value;
  throw new TypeError(`Cannot use ${show(value)} as a ${type}`);
}
