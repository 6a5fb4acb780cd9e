// What the page's script is given. All of its text is ready to show.

import { printable } from "../../../bits/_internal.ts";
import { ByteVector } from "../../../bits/mod.ts";
import type { Node } from "../../_engine/node.ts";
import { labelOf, messageOf, valueOf } from "../_labels.ts";
import type { Space, Span, SpanKind, Trace } from "../_span.ts";
import { chooseRows, type Piece, piecesOf, type Place } from "./rows.ts";

const MAX_TYPE = 60;
const MAX_VALUE_BYTES = 16;

/** An array and not an object, since there are thousands. */
type PageField = [
  /** An index in `fields`, or -1 for the root. */
  parent: number,
  kind: SpanKind | "rest",
  label: string,
  value: string,
  type: string,
  /** An index in `spaces`. */
  space: number,
  start: number,
  end: number,
  lsbPhase: number,
  ok: 0 | 1,
];

export interface PageData {
  readonly title: string;
  readonly summary: string;
  /** What has been left out. */
  readonly limits: string;
  /** The input, and then what each filter gave. Sizes are bits. */
  readonly spaces: readonly { size: number; pieces: Piece[] }[];
  /** Each comes after its parent. */
  readonly fields: readonly PageField[];
  readonly failure?: { message: string; field: number; offset: number };
}

/** The codec's description, for a leaf. That of any other would be a whole format. */
function typeOf(span: Span, known: Map<Node, string>): string {
  const { kind, node, children, omitted, ok } = span;
  const isLeaf = children.length === 0 && omitted === 0;
  if (!isLeaf || kind === "unread" || (!ok && node.min !== node.max)) return "";
  if (!known.has(node)) known.set(node, printable(`${node}`, MAX_TYPE));
  return known.get(node)!;
}

/** The dump has a field's bytes on the same line. Here a few are worth repeating. */
function pageValueOf(span: Span): string {
  const { value } = span;
  const text = valueOf(span);
  const isShort = text.endsWith(" bytes") && value instanceof ByteVector &&
    value.size > 0 && value.size <= MAX_VALUE_BYTES;
  return isShort ? `0x${value.toHex()}` : text;
}

/** The innermost span that was being read when decoding failed. */
function failedSpan(root: Span): Span {
  let span = root;
  while (true) {
    const last = span.children.at(-1);
    if (!last || last.ok || last.kind === "unread") return span;
    span = last;
  }
}

function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

export function pageDataOf(
  { root, error, reachedLimit }: Trace,
  title: string,
  maxBytes: number,
): PageData {
  const input = root.space;
  const spaces = new Map<Space, number>();
  const fields: PageField[] = [];
  const spans: Span[] = [];
  const types = new Map<Node, string>();

  function add(span: Span, parent: number): void {
    const { kind, space, start, end, lsbPhase, ok } = span;
    if (!spaces.has(space)) spaces.set(space, spaces.size);
    const index = fields.length;
    spans.push(span);
    fields.push([
      parent,
      kind,
      span === root ? "(input)" : labelOf(span),
      pageValueOf(span),
      typeOf(span, types),
      spaces.get(space)!,
      start,
      end,
      lsbPhase,
      ok ? 1 : 0,
    ]);
    for (const child of span.children) add(child, index);
  }
  add(root, -1);

  const { size } = input.bits;
  const urgent: Place[] = [];
  let failure: PageData["failure"];
  if (error) {
    const offset = Math.min(error.bitOffset, size);
    const span = failedSpan(root);
    const field = root.ok ? fields.length : spans.indexOf(span);
    if (root.ok) {
      fields.push([
        0,
        "rest",
        "(left over)",
        "",
        "",
        0,
        offset,
        size,
        -1,
        0,
      ]);
    }
    urgent.push({ space: input, start: offset }, span);
    failure = { message: messageOf(error), field, offset };
  }

  const rows = chooseRows([...spaces.keys()], urgent, spans, maxBytes);
  const pageSpaces = [...spaces.keys()].map((space) => ({
    size: space.bits.size,
    pieces: piecesOf(space, rows.get(space)!),
  }));

  const limits: string[] = [];
  let held = 0;
  let total = 0;
  for (const { size, pieces } of pageSpaces) {
    total += Math.ceil(size / 8);
    for (const [, hex] of pieces) held += hex.length / 2;
  }
  if (held < total) {
    const all = counted(total, "byte") +
      (spaces.size > 1 ? ", filtered ones included" : "");
    limits.push(`Shows ${held.toLocaleString("en")} of ${all} (maxBytes).`);
  }
  if (reachedLimit !== undefined) {
    const first = counted(reachedLimit, "field");
    limits.push(`Shows the first ${first} in full (maxFields).`);
  }

  const length = size % 8 ? counted(size, "bit") : counted(size / 8, "byte");
  return {
    title,
    summary: `${length}, ${error ? "not decoded" : "decoded"}`,
    limits: limits.join(" "),
    spaces: pageSpaces,
    fields,
    failure,
  };
}
