import type { Job } from "./_types.ts";

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** Nanoseconds for each unit, once warm: the median of seven samples. */
export async function measure({ run, units }: Job): Promise<number> {
  async function sample(milliseconds: number): Promise<number> {
    const start = performance.now();
    let runs = 0;
    for (; performance.now() - start < milliseconds; runs++) await run();
    return (performance.now() - start) * 1e6 / runs / units;
  }
  // A large format takes longer to be optimised, so warm up for as long as that helps.
  let best = await sample(100);
  for (let step = 0, steady = 0; step < 10 && steady < 2; step++) {
    const time = await sample(100);
    steady = time > best * 0.9 ? steady + 1 : 0;
    best = Math.min(best, time);
  }
  const samples: number[] = [];
  while (samples.length < 7) samples.push(await sample(30));
  return median(samples);
}

export function formatTime(nanoseconds: number): string {
  const power = Math.min(
    Math.max(Math.floor(Math.log10(nanoseconds) / 3), 0),
    3,
  );
  return `${(nanoseconds / 1000 ** power).toPrecision(3)} ${
    ["ns", "µs", "ms", "s"][power]
  }`;
}
