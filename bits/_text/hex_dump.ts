import { checkRange } from "../_check.ts";
import { read, type Rope, slice } from "../_rope.ts";
import type { HexDumpOptions } from "../options.ts";
import { encodeBase } from "./bases.ts";

// ANSI codes.
const DIM = 2;
const GREEN = 32;
const YELLOW = 33;
const CYAN = 36;
const GREY = 90;

function isPrintable(byte: number): boolean {
  return byte >= 0x20 && byte < 0x7f;
}

function colorOf(byte: number): number {
  if (byte === 0) return GREY;
  if (isPrintable(byte)) return GREEN;
  return byte < 0x80 ? CYAN : YELLOW;
}

/** `force` gives a rope with at least that many bits, if there are so many. */
export function hexDump(force: (bits: number) => Rope, {
  columns = 2,
  columnWidth = 8,
  address = 0,
  ascii = true,
  color = false,
  limit = Infinity,
  alphabet,
}: HexDumpOptions = {}): string {
  const width = checkRange("columns", columns, 1024, 1) *
    checkRange("columnWidth", columnWidth, 1024, 1);
  if (address !== false) checkRange("an address", address);
  if (limit !== Infinity) checkRange("a limit", limit);
  const rope = slice(force(limit * 8), 0, limit * 8);
  const paint = (text: string, code: number) =>
    color ? `\x1b[${code}m${text}\x1b[0m` : text;

  let dump = "";
  for (let at = 0; at * 8 < rope.size; at += width) {
    const row = slice(rope, at * 8, (at + width) * 8);
    const hex = encodeBase(row, 16, alphabet);
    let line = address === false
      ? ""
      : paint((address + at).toString(16).padStart(8, "0"), DIM) + "  ";
    let text = "";
    for (let i = 0; i < width; i++) {
      const count = Math.min(row.size - i * 8, 8);
      if (count > 0) {
        const byte = read(row, i * 8, count) << (8 - count);
        const code = colorOf(byte);
        line += paint(hex.slice(i * 2, i * 2 + 2).padEnd(2), code);
        text += paint(
          isPrintable(byte) ? String.fromCharCode(byte) : ".",
          code,
        );
      } else line += "  ";
      line += (i + 1) % columnWidth ? " " : "  ";
    }
    dump += (ascii ? `${line}|${text}|` : line.trimEnd()) + "\n";
  }
  return dump;
}
