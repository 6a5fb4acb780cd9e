/**
 * A length of time as a sum of units, each a whole number that is not
 * negative. A `Temporal.Duration` is one, if it has no years, months or weeks.
 */
export interface DurationFields {
  /** Days of 24 hours. */
  readonly days?: number;
  /** Hours. */
  readonly hours?: number;
  /** Minutes. */
  readonly minutes?: number;
  /** Seconds. */
  readonly seconds?: number;
  /** Milliseconds. */
  readonly milliseconds?: number;
  /** Microseconds. */
  readonly microseconds?: number;
  /** Nanoseconds. */
  readonly nanoseconds?: number;
}

/** A length of time: nanoseconds, or units such as `{ seconds: 1 }`. */
export type Duration = bigint | DurationFields;

const UNITS: Record<string, bigint> = {
  // These depend on a calendar. A Temporal.Duration has them, as zeros.
  years: 0n,
  months: 0n,
  weeks: 0n,
  days: 86_400_000_000_000n,
  hours: 3_600_000_000_000n,
  minutes: 60_000_000_000n,
  seconds: 1_000_000_000n,
  milliseconds: 1_000_000n,
  microseconds: 1_000n,
  nanoseconds: 1n,
};

/** Checks a duration that is at least `min`. `role` names it in an error. */
export function toNanoseconds(
  duration: Duration,
  role: string,
  min: bigint,
): bigint {
  function refuse(value: unknown, reason: string): never {
    throw new RangeError(`Cannot use ${value} as ${role}: ${reason}`);
  }

  let total: bigint | undefined;
  if (typeof duration === "bigint") total = duration;
  else if (typeof duration === "object" && duration !== null) {
    for (const unit of Object.keys(duration)) {
      if (!Object.hasOwn(UNITS, unit)) {
        refuse(`"${unit}"`, "the units are days to nanoseconds, in the plural");
      }
    }
    for (const [unit, length] of Object.entries(UNITS)) {
      const count = duration[unit as keyof DurationFields];
      if (count === undefined) continue;
      if (!Number.isInteger(count) || count < 0) {
        refuse(`${count} ${unit}`, "the range is the integers from 0");
      }
      if (count > 0 && length === 0n) {
        refuse(`${count} ${unit}`, "the longest unit is days");
      }
      total = (total ?? 0n) + BigInt(count) * length;
    }
  }
  if (total === undefined) {
    const isObject = Object(duration) === duration;
    refuse(
      isObject ? "an object with no units" : duration,
      "give bigint nanoseconds, or units as in { seconds: 1 }",
    );
  }
  if (total < min) refuse(`${total} ns`, `the range is ${min} ns and up`);
  return total;
}
