/** A source of time that can be waited on. */
export interface Clock {
  /** Nanoseconds since any fixed origin. */
  now(): bigint;
  /**
   * Waits about this many nanoseconds. Waking early is harmless. When `signal`
   * aborts, it should release its timer and settle.
   */
  sleep(nanoseconds: bigint, signal: AbortSignal): Promise<void>;
}

// A longer delay overflows, and the timer then fires at once.
const MAX_DELAY = 0x7fff_ffff;

/**
 * A clock on `Date.now` and `setTimeout`. Fake timers replace those two, and
 * not always `performance.now`.
 */
export function systemClock(): Clock {
  let last = Date.now();
  let elapsed = 0;
  return {
    now(): bigint {
      const now = Date.now();
      // Setting the date back must not stall a replay for as long.
      elapsed += Math.max(0, now - last);
      last = now;
      return BigInt(elapsed) * 1_000_000n;
    },
    sleep: (nanoseconds, signal) =>
      new Promise((resolve) => {
        const delay = Math.ceil(Number(nanoseconds) / 1e6);
        const timer = setTimeout(wake, Math.min(delay, MAX_DELAY));
        signal.addEventListener("abort", wake);

        function wake(): void {
          clearTimeout(timer);
          signal.removeEventListener("abort", wake);
          resolve();
        }
      }),
  };
}
