// The text that the capture program prints.

import type { TimeStamped } from "@x/bits";
import { SECOND } from "./records.ts";
import { type Second, startOf } from "./seconds.ts";
import type { Summary } from "./summary.ts";

const MAX_ROWS = 30n;
const BAR_WIDTH = 40;

function formatTime(time: bigint | undefined): string {
  if (time === undefined) return "none";
  const date = new Date(Number(time / 1_000_000n));
  return Number.isNaN(date.getTime()) ? `${time} ns` : date.toISOString();
}

function formatRate(bits: number): string {
  const power = Math.min(Math.floor(Math.log10(Math.max(bits, 1)) / 3), 4);
  const unit = `${["", "k", "M", "G", "T"][power]}bit/s`;
  return `${(bits / 1000 ** power).toFixed(1).padStart(6)} ${unit.padEnd(6)}`;
}

export function formatSummary(summary: Summary): string {
  const { packets, tcp, udp, bytes, capturedBytes, cutShort } = summary;
  return [
    `packets  ${packets} (${tcp} TCP, ${udp} UDP, ${
      packets - tcp - udp
    } other)`,
    `bytes    ${bytes} (${capturedBytes} captured, ${cutShort} packets cut short)`,
    `first    ${formatTime(summary.firstTime)}`,
    `last     ${formatTime(summary.lastTime)}`,
  ].join("\n");
}

/** One second of a replay. */
export function formatSecond(second: Second): string {
  const rate = formatRate(second.value.bytes * 8);
  return `${formatTime(startOf(second))} ${rate}`.trimEnd();
}

/** A bar chart of bits per second, whose rows widen so that it never outgrows a screen. */
export class Chart {
  #rows: number[] = [];
  #start: bigint | undefined;
  #secondsPerRow = 1n;
  #seconds = 0n;

  /** Takes each second's bits, in order. */
  add({ time, value }: TimeStamped<number>): void {
    const second = (time - (this.#start ??= time)) / SECOND;
    this.#seconds = second + 1n;
    while (second / this.#secondsPerRow >= MAX_ROWS) {
      const rows = this.#rows;
      const length = Math.ceil(rows.length / 2);
      this.#rows = Array.from(
        { length },
        (_, i) => rows[2 * i] + (rows[2 * i + 1] ?? 0),
      );
      this.#secondsPerRow *= 2n;
    }
    const row = Number(second / this.#secondsPerRow);
    while (this.#rows.length <= row) this.#rows.push(0);
    this.#rows[row] += value;
  }

  toString(): string {
    const secondOf = (row: number) => BigInt(row) * this.#secondsPerRow;
    const rates = this.#rows.map((bits, row) =>
      bits /
      Math.min(
        Number(this.#secondsPerRow),
        Number(this.#seconds - secondOf(row)),
      )
    );
    const peak = Math.max(...rates) || 1;
    const width = `${secondOf(rates.length - 1)}`.length;
    return rates.map((rate, row) => {
      const bar = "█".repeat(Math.ceil(rate / peak * BAR_WIDTH));
      return `${`${secondOf(row)}`.padStart(width)} s ${
        formatRate(rate)
      } ${bar}`
        .trimEnd();
    }).join("\n");
  }
}
