/** The same pseudo-random bytes on every run. */
export function noise(size: number, seed = 1): Uint8Array<ArrayBuffer> {
  return new Uint8Array(size).map(() => {
    seed = Math.imul(seed, 1664525) + 1013904223 | 0;
    return seed >>> 24;
  });
}

/** Holds each result, so that the engine cannot skip the work. */
export const sink: { value?: unknown } = {};

/** Registers a group of benchmarks. The first is the baseline. */
export function compare(
  group: string,
  contestants: Record<string, () => unknown>,
): void {
  Object.entries(contestants).forEach(([name, run], i) => {
    Deno.bench(`${group}: ${name}`, { group, baseline: i === 0 }, () => {
      sink.value = run();
    });
  });
}

export function repeat<V>(
  count: number,
  start: V,
  step: (vector: V, i: number) => V,
): V {
  for (let i = 0; i < count; i++) start = step(start, i);
  return start;
}
