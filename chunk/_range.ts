import { show } from "../bits/_internal.ts";

/** Returns `value` if it is an integer from 0 to `max`. */
export function check(name: string, value: number, max: number): number {
  if (Number.isInteger(value) && value >= 0 && value <= max) return value;
  const range = max < 0 ? "empty" : `the integers 0 to ${max}`;
  throw new RangeError(
    `Cannot use ${show(value)} as ${name}: the range is ${range}`,
  );
}

/** Brings a count into 0 to `max`. NaN and fractions are still mistakes. */
export function clamp(value: number, max: number): number {
  return value === Math.trunc(value)
    ? Math.max(0, Math.min(value, max))
    : check("a count", value, max);
}
