// Prints a trace as an annotated hex dump.

import { labelOf, messageOf, valueOf } from "./_labels.ts";
import {
  countOf,
  isInPlace,
  isTarget,
  type Space,
  type Span,
  type Trace,
} from "./_span.ts";

const ADDRESS_WIDTH = 10;
const CONTENT_WIDTH = 26;
const MAX_INDENT = 32;

/** Some bits, and the order in which they count. */
type Range = Pick<Span, "space" | "start" | "end" | "lsbPhase">;

/** The byte in hex, and the bit if it is not 0. In filtered bits it starts with `~`. */
function addressOf(space: Space, offset: number): string {
  if (offset < 0) return `-${addressOf(space, -offset)}`;
  const digits = Math.floor(offset / 8).toString(16);
  const byte = space.isFiltered
    ? `~${digits.padStart(7, "0")}`
    : digits.padStart(8, "0");
  return offset % 8 === 0 ? byte : `${byte}.${offset % 8}`;
}

/** The bits of the byte at `first`, with a dot for each one outside `range`. */
function bitsOf(byte: number, first: number, range: Range): string {
  const { start, end, lsbPhase } = range;
  let text = "";
  for (let bit = 0; bit < 8; bit++) {
    const at = first + (lsbPhase < 0 ? bit : 7 - bit);
    text += at < start || at >= end ? "." : (byte >> (7 - bit)) & 1;
  }
  return text;
}

/** Hex if the range is whole bytes, and otherwise the bits in their places. */
function contentOf(range: Range): string {
  const { space, start, end, lsbPhase } = range;
  if (start >= end) return "";
  const first = start - ((start - Math.max(lsbPhase, 0)) & 7);
  const size = Math.ceil((end - first) / 8);
  const isWhole = first === start && (end - start) % 8 === 0;
  const mostInBits = size > 3 ? 2 : 3;
  const shown = Math.min(size, isWhole ? 8 : mostInBits);
  const bytes = space.bits.slice(first, first + shown * 8).toUint8Array();
  const cells = Array.from(
    bytes,
    (byte, i) =>
      isWhole
        ? byte.toString(16).padStart(2, "0")
        : bitsOf(byte, first + i * 8, range),
  );
  return cells.join(" ") + (size > shown ? " …" : "");
}

/** The targets anywhere below `span`, in its own bits, from first to last. */
function targetsBelow(span: Span): Span[] {
  const targets: Span[] = [];
  const pending = [span];
  while (pending.length > 0) {
    for (const child of pending.pop()!.children) {
      if (isTarget(child)) targets.push(child);
      if (child.kind !== "filtered") pending.push(child);
    }
  }
  return targets.sort((a, b) => a.start - b.start);
}

/** Replaces the elements after the first `most`, but for one that failed, with one span. */
function folded(spans: readonly Span[], most: number): Span[] {
  const shown: Span[] = [];
  let elements = 0;
  for (const span of spans) {
    const isElement = typeof span.key === "number";
    if (isElement) elements++;
    const isHidden = isElement && span.ok && elements > most;
    if (!isHidden && span.kind !== "omitted") {
      shown.push(span);
      continue;
    }
    const run = shown.at(-1)?.kind === "omitted"
      ? [shown.pop()!, span]
      : [span];
    shown.push({
      ...run[0],
      kind: "omitted",
      end: span.end,
      ownEnd: run[0].start,
      value: undefined,
      children: [],
      omitted: countOf(run),
    });
  }
  return shown;
}

function textOf(span: Span): string {
  const text = [labelOf(span), valueOf(span)].filter(Boolean).join(": ");
  const arrows = span.children.filter(isTarget)
    .map(({ space, start }) => `→ ${addressOf(space, start)}`);
  return [text, ...arrows].filter(Boolean).join(" ");
}

export function dump(trace: Trace, maxElements: number): string {
  const { root, error, reachedLimit, hasLostTargets } = trace;
  const lines: string[] = [];

  function line(range: Range, text = "", depth = 0): void {
    const address = addressOf(range.space, range.start).padEnd(ADDRESS_WIDTH);
    const content = contentOf(range).padEnd(CONTENT_WIDTH);
    const indent = "  ".repeat(Math.min(depth, MAX_INDENT));
    lines.push(`${address} ${content}  ${indent}${text}`.trimEnd());
  }

  /** Prints bits that no child has, such as padding. Those of a target are no gap. */
  function gap(range: Range, targets: readonly Span[], depth: number): void {
    if (hasLostTargets) return;
    const text = targets.some(({ kind }) => kind === "unread")
      ? "(not read)"
      : "";
    let at = range.start;
    for (const { kind, start, end } of targets) {
      if (kind === "unread" || end <= at || start >= range.end) continue;
      if (start > at) line({ ...range, start: at, end: start }, text, depth);
      // A target takes whole bytes.
      at = end + ((start - end) & 7);
    }
    if (at < range.end) line({ ...range, start: at }, text, depth);
  }

  function visit(span: Span, depth: number): void {
    const { space, start, end, ownEnd } = span;
    const children = folded(span.children, maxElements);

    // The span's own line has what precedes its children, such as a count or an offset.
    let at = children.find(isInPlace)?.start ?? end;
    if (ownEnd > start || children.some(isTarget)) at = Math.min(at, ownEnd);
    const text = textOf(span);
    const hasLine = text !== "" || at > start || children.length === 0;
    if (hasLine) line({ ...span, end: at }, text, depth);
    const inner = span === root ? 0 : depth + 1;

    let { lsbPhase } = span;
    let targets: Span[] | undefined;
    function advance(to: number): void {
      if (to <= at) return;
      targets ??= targetsBelow(span);
      gap({ space, start: at, end: to, lsbPhase }, targets, inner);
    }
    for (const child of children) {
      if (isInPlace(child)) {
        advance(child.start);
        at = Math.max(at, child.end);
        lsbPhase = child.lsbPhase;
      }
      visit(child, inner);
    }
    advance(end);
  }

  visit(root, 0);
  const margin = " ".repeat(ADDRESS_WIDTH + 1);
  if (reachedLimit !== undefined) {
    lines.push(
      `${margin}Fields after the first ${reachedLimit} are left out: see the maxFields option`,
    );
  }
  if (error) {
    const { space } = root;
    const start = Math.min(error.bitOffset, space.bits.size);
    line({ space, start, end: space.bits.size, lsbPhase: -1 });
    lines.push(`${margin}^^ ${messageOf(error)}`);
  }
  return lines.join("\n");
}
