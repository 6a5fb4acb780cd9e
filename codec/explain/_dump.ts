// Prints an explanation as an annotated hex dump.

import { BinaryVector, show } from "../../bits/_internal.ts";
import type { BitVector } from "../../bits/mod.ts";
import { type CodecError, formatPath } from "../codec_error.ts";
import type { ExplainedField } from "./explain.ts";

const COLUMN = 26;

/** Hex if the range is whole bytes, and otherwise the bits in their places. */
function content(
  input: BitVector,
  start: number,
  end: number,
  isLsbFirst: boolean,
): string {
  if (start === end) return "";
  const first = start - (start & 7);
  const size = Math.ceil((end - first) / 8);
  const isWhole = !((start | end) & 7);
  const shown = Math.min(size, isWhole ? 8 : size > 3 ? 2 : 3);
  const bytes = [...input.slice(first, first + shown * 8).toUint8Array()];
  const cells = bytes.map((byte, i) =>
    isWhole
      ? byte.toString(16).padStart(2, "0")
      : Array.from({ length: 8 }, (_, bit) => {
        const at = first + i * 8 + (isLsbFirst ? 7 - bit : bit);
        return at < start || at >= end ? "." : byte >> 7 - bit & 1;
      }).join("")
  );
  return cells.join(" ") + (size > shown ? " …" : "");
}

function summary(value: unknown): string {
  if (value instanceof BinaryVector) {
    return `${value.size} ${"getByte" in value ? "bits" : "bytes"}`;
  }
  if (ArrayBuffer.isView(value)) return `${value.byteLength} bytes`;
  if (Array.isArray(value)) return `${value.length} elements`;
  if (typeof value === "string") {
    return show(value) + (value.length > 40 ? "…" : "");
  }
  if (Object(value) !== value) return show(value);
  const { toString } = value as object;
  return typeof toString === "function" &&
      toString !== Object.prototype.toString
    ? String(value)
    : "{…}";
}

function endOf(field: ExplainedField): number {
  return field.bitOffset + field.bitLength;
}

export function dump(
  input: BitVector,
  root: ExplainedField,
  error: CodecError | undefined,
  maxElements: number,
): string {
  const lines: string[] = [];

  function line(
    start: number,
    end: number,
    text: string,
    isLsbFirst = false,
  ): void {
    const address = Math.floor(start / 8).toString(16).padStart(8, "0") +
      (start & 7 ? `.${start & 7}` : "  ");
    const cells = content(input, start, end, isLsbFirst).padEnd(COLUMN);
    lines.push(`${address} ${cells}  ${text}`.trimEnd());
  }

  function visit(field: ExplainedField): void {
    const { path, bitOffset: start, ok, value, children, isLsbFirst } = field;
    const end = endOf(field);
    const label = "  ".repeat(Math.max(path.length - 1, 0)) +
      formatPath(path.slice(-1));
    // Bits that no child has, such as a count or padding, get a line of their own.
    let at = children[0]?.bitOffset ?? end;
    if (children.length) {
      if (label || at > start) line(start, at, label, isLsbFirst);
    } else {
      const text = ok && value !== undefined ? summary(value) : "";
      line(start, end, [label, text].filter(Boolean).join(": "), isLsbFirst);
    }
    let hidden = 0;
    let isGapLsbFirst = isLsbFirst;
    children.forEach((child, i) => {
      const isElement = typeof child.path.at(-1) === "number";
      const isHidden = isElement && child.ok && i >= maxElements;
      if (isHidden) hidden++;
      if (hidden && (!isHidden || i + 1 === children.length)) {
        const to = isHidden ? endOf(child) : child.bitOffset;
        line(at, to, `${"  ".repeat(path.length)}… ${hidden} more`);
        [at, hidden] = [to, 0];
      }
      if (isHidden) return;
      if (child.bitOffset > at) line(at, child.bitOffset, "", isGapLsbFirst);
      visit(child);
      isGapLsbFirst = child.isLsbFirst;
      at = Math.max(at, endOf(child));
    });
    if (end > at) line(at, end, "", isGapLsbFirst);
  }

  visit(root);
  if (error) {
    const start = Math.min(error.bitOffset, input.size);
    line(start, input.size, "");
    lines.push(`${" ".repeat(11)}^^ ${error.message}`);
  }
  return lines.join("\n");
}
