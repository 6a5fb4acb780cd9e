// The values that every contestant works on. They are the same on each run.

import { Random } from "../../tests/codec/_random.ts";
import type { Kind, Value } from "./_types.ts";

const WORDS = "the quick brown fox jumps over a lazy dog naïve sensor north 42"
  .split(" ");

export function valuesOf(kind: Kind, count: number): Value[][] {
  const rng = new Random(1);
  const u = (bits: number) => rng.below(2 ** bits);
  const s = (bits: number) => u(bits) - 2 ** (bits - 1) | 0;
  const f = () => Math.fround(s(20) / 1000);
  const words = (most: number) =>
    rng.times(rng.between(1, most), () => rng.pick(WORDS)).join(" ");
  const sizeOf = (text: string) => new TextEncoder().encode(text).length;
  const text = (text = words(3)) => ({ length: sizeOf(text), text });

  const makers: Record<Kind, (() => Value)[]> = {
    aligned: [
      () => ({
        id: u(32),
        channel: u(16),
        delta: s(16),
        value: f(),
        count: s(32),
        flags: u(8),
        quality: u(8),
      }),
      () => ({ x: f(), y: f(), z: f(), r: u(8), g: u(8), b: u(8) }),
      () => ({ order: u(24), price: s(20), quantity: u(16), side: u(1) }),
    ],
    bitFields: [
      () => ({
        sync: u(8),
        error: u(1),
        start: u(1),
        priority: u(1),
        pid: u(13),
        scrambling: u(2),
        adaptation: u(2),
        counter: u(4),
      }),
      () => ({
        version: u(4),
        ihl: u(4),
        dscp: u(6),
        ecn: u(2),
        length: u(16),
        id: u(16),
        flags: u(3),
        offset: u(13),
      }),
      () => ({ red: u(5), green: u(6), blue: u(5) }),
    ],
    lsbFrames: [
      () => ({
        mode: u(4),
        torque: s(12),
        speed: u(16),
        load: u(7),
        isOn: u(1) === 1,
        fuel: u(10),
        heat: s(10),
        counter: u(4),
      }),
      () => ({
        front: u(15),
        rear: u(15),
        slip: s(13),
        angle: s(13),
        check: u(8),
      }),
      () => ({
        volts: u(20),
        amps: s(20),
        cell: u(5),
        isLow: u(1) === 1,
        isHot: u(1) === 1,
        charge: u(9),
      }),
    ],
    messages: [
      () => {
        const [user, body] = [words(2), words(30)];
        return {
          id: u(32),
          userLength: sizeOf(user),
          bodyLength: sizeOf(body),
          user,
          body,
        };
      },
      () => {
        const series = rng.times(u(2) + 1, () => {
          const samples = rng.times(u(4), () => s(16));
          return { unit: u(8), size: samples.length, samples };
        });
        return { name: text(), count: series.length, series };
      },
      () => {
        const tag = rng.below(3);
        return {
          time: u(32),
          tag,
          event: [{ x: s(16), y: s(16) }, text(), { level: f() }][tag],
        };
      },
    ],
  };
  return makers[kind].map((make) => rng.times(count, make));
}
