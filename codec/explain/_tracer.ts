// Watches a decode, and records where each field lies.

import { bitVectorOf } from "../../bits/_internal.ts";
import type { BinaryInput, BitVector } from "../../bits/mod.ts";
import type { AsideObserver, Source } from "../_engine/aside.ts";
import { nodeOf } from "../_engine/codec.ts";
import { limitOf } from "../_engine/cursor.ts";
import { FAIL, type Fault, type Key } from "../_engine/fault.ts";
import type { Node } from "../_engine/node.ts";
import type { Reader } from "../_engine/reader.ts";
import { openReader, readRoot } from "../_engine/run.ts";
import { pointerKinds, refusedPlaces } from "../offsets/_marks.ts";
import type { Lazy } from "../offsets/lazy.ts";
import { secret } from "../sealed/_sealed.ts";
import type { Decoder } from "../types.ts";
import {
  countOf,
  isInPlace,
  type Space,
  type Span,
  type SpanKind,
  type Trace,
} from "./_span.ts";
import type { ExplainOptions } from "./explain.ts";

const MAX_FIELDS = 20000;
/** Past the limit, a field that is being read still keeps up to this many named children. */
const MAX_NEIGHBOURS = 64;

/** What one span held at some moment. Only its last child is ever replaced. */
interface Snapshot {
  readonly parent: Span;
  /** The index of the first of `tail` among the children. */
  readonly index: number;
  readonly tail: readonly Span[];
  readonly ownEnd: number;
  readonly count: number;
  readonly isCut: boolean;
}

class Tracer implements AsideObserver {
  readonly root: Span;
  isCut = false;
  hasLostTargets = false;

  #r: Reader;
  #space: Space;
  #maxFields: number;
  /** The span that is being read. */
  #current: Span;
  #count = 0;
  /** The last failure, and the state before it. If reading goes on, it was a false start. */
  #failure: { readonly fault: Fault; readonly before: Snapshot } | undefined;
  /** What each false start had read, since a choice may yet report its fault. */
  #falseStarts = new WeakMap<Fault, Snapshot>();

  constructor(r: Reader, node: Node, maxFields: number) {
    this.#r = r;
    this.#space = {
      bits: bitVectorOf(r.bytes, r.pos, r.left),
      isFiltered: false,
    };
    this.#maxFields = maxFields;
    this.root = this.#span("field", undefined, node, 0);
    this.#current = this.root;
  }

  read(node: Node, key: Key | undefined): unknown {
    this.#resume();
    const r = this.#r;
    const parent = this.#current;
    const { ownEnd, children } = parent;
    const index = Math.max(children.length - 1, 0);
    const last = children.at(-1);
    const count = this.#count;
    const { isCut } = this;
    const span = key === undefined ? undefined : this.#open("field", key, node);

    if (secret.has(node)) r.observer = undefined;
    const value = node.read(r);
    r.observer = this;

    if (value === FAIL) this.#recall(r.fault);
    else this.#resume();
    if (pointerKinds.has(node)) this.#notePointer(node, value);
    if (span) this.#close(span, parent, value, count);
    if (value === FAIL) {
      const tail = last ? [last] : [];
      const before = { parent, index, tail, ownEnd, count, isCut };
      this.#failure = { fault: r.fault, before };
    }
    return value;
  }

  follow(node: Node): unknown {
    return this.#readAs("target", node);
  }

  readAside(
    r: Reader,
    bits: BitVector,
    node: Node,
    key: Key | undefined,
    source: Source,
  ): unknown {
    this.#resume();
    const outer = this.#r;
    const space = this.#space;
    const parent = this.#current;
    const count = this.#count;
    const field = key === undefined
      ? undefined
      : this.#open("field", key, node, source.offset);

    this.#r = r;
    r.observer = this;
    let value: unknown;
    let end = source.offset + source.size;
    if (source.isVerbatim) {
      value = this.read(node, undefined);
      end = r.offset;
    } else {
      this.#current.ownEnd = end;
      this.#space = { bits, isFiltered: true };
      value = this.#readAs("filtered", node);
    }
    r.observer = undefined;
    this.#r = outer;
    this.#space = space;

    if (field) this.#close(field, parent, value, count, end);
    return value;
  }

  /** Gives `span` its value, and its end: `end` if it was read, or else how far it got. */
  settle(span: Span, value: unknown, end: number): void {
    span.ok = value !== FAIL;
    if (span.ok) {
      span.value = value;
      span.end = end;
    } else {
      const last = span.children.findLast(isInPlace);
      span.end = Math.max(span.ownEnd, last?.end ?? span.start);
    }
  }

  #span(kind: SpanKind, key: Key | undefined, node: Node, start: number): Span {
    const { lsb, origin } = this.#r;
    return {
      kind,
      key,
      node,
      space: this.#space,
      start,
      end: start,
      ownEnd: start,
      lsbPhase: lsb < 0 ? -1 : (lsb + origin) & 7,
      ok: false,
      value: undefined,
      children: [],
      omitted: 0,
    };
  }

  #open(
    kind: SpanKind,
    key: Key | undefined,
    node: Node,
    start: number = this.#r.offset,
  ): Span {
    const span = this.#span(kind, key, node, start);
    this.#current.children.push(span);
    this.#current = span;
    this.#count++;
    return span;
  }

  /** `count` is how many spans there were before this one. */
  #close(
    span: Span,
    parent: Span,
    value: unknown,
    count: number,
    end: number = this.#r.offset,
  ): void {
    this.#current = parent;
    this.settle(span, value, end);
    if (!span.ok) return;

    const siblings = parent.children;
    const previous = siblings.at(-2);
    const isEmpty = span.kind === "field" && span.end === span.start &&
      span.children.length === 0;
    if (isEmpty && value === undefined && span.node.isUnit) {
      siblings.pop();
      this.#count = count;
    } else if (isEmpty && value !== undefined && previous?.key === span.key) {
      // A union reads its tag and then provides its name, under one key.
      siblings.splice(-2, 2, { ...previous!, value });
      this.#count = count;
    } else if (count >= this.#maxFields) {
      this.#omit(span, siblings);
    }
  }

  /** Drops the children of `span`, the last of `siblings`, and itself if it is one of many. */
  #omit(span: Span, siblings: Span[]): void {
    if (span.kind === "target") this.hasLostTargets = true;
    if (span.children.length > 0) {
      this.isCut = true;
      span.omitted = countOf(span.children);
      span.children = [];
    }
    const isElement = typeof span.key === "number";
    if (!isElement && siblings.length <= MAX_NEIGHBOURS) return;

    this.isCut = true;
    siblings.pop();
    if (!isInPlace(span)) return;
    const run = siblings.at(-1)?.kind === "omitted"
      ? siblings.pop()
      : undefined;
    const start = run?.start ?? span.start;
    const longer = this.#span("omitted", undefined, span.node, start);
    longer.ok = true;
    longer.end = span.end;
    longer.omitted = (run?.omitted ?? 0) + 1;
    siblings.push(longer);
  }

  /** Reads `node` as a span that adds nothing to the path. */
  #readAs(kind: "target" | "filtered", node: Node): unknown {
    this.#resume();
    const r = this.#r;
    const parent = this.#current;
    const count = this.#count;
    const span = this.#open(kind, undefined, node);
    const value = this.read(node, undefined);
    const end = kind === "target" ? r.offset : this.#space.bits.size;
    this.#close(span, parent, value, count, end);
    return value;
  }

  /** After a pointer: notes where its offset ends, and a target that it did not read. */
  #notePointer(node: Node, value: unknown): void {
    const r = this.#r;
    const parent = this.#current;
    parent.ownEnd = Math.max(parent.ownEnd, r.offset);

    let start: number | undefined;
    if (value === FAIL && r.fault !== this.#failure?.fault) {
      const place = refusedPlaces.get(r.fault);
      if (place !== undefined) start = r.region!.start + place * 8;
    } else if (value !== FAIL && value && pointerKinds.get(node) === "lazy") {
      start = (value as Lazy<unknown>).position * 8;
    }
    if (start === undefined) return;
    const count = this.#count;
    const span = this.#open("unread", undefined, node, start);
    this.#close(span, parent, value, count, start);
  }

  /** Reading goes on, so whatever failed last was a false start. */
  #resume(): void {
    if (!this.#failure) return;
    const { fault, before } = this.#failure;
    const { parent, index } = before;
    this.#failure = undefined;
    if (parent.children.at(-1) !== before.tail[0]) {
      this.#falseStarts.set(fault, {
        parent,
        index,
        tail: parent.children.slice(index),
        ownEnd: parent.ownEnd,
        count: this.#count,
        isCut: this.isCut,
      });
    }
    this.#restore(before);
  }

  /** Brings back the false start that `fault` came from, if it did. */
  #recall(fault: Fault): void {
    const snapshot = this.#falseStarts.get(fault);
    if (snapshot?.parent !== this.#current) return;
    this.#falseStarts.delete(fault);
    this.#resume();
    this.#restore(snapshot);
  }

  #restore({ parent, index, tail, ownEnd, count, isCut }: Snapshot): void {
    parent.children.length = Math.min(index, parent.children.length);
    for (const span of tail) parent.children.push(span);
    parent.ownEnd = ownEnd;
    this.isCut = isCut;
    this.#count = count;
  }
}

export function trace(
  codec: Decoder<unknown>,
  input: BinaryInput,
  options: ExplainOptions | undefined,
): Trace {
  const maxFields = limitOf("maxFields", options?.maxFields, MAX_FIELDS);
  const node = nodeOf(codec);
  const r = openReader(input, options);
  const tracer = new Tracer(r, node, maxFields);
  r.observer = tracer;
  const value = readRoot(r, node);
  const { root, isCut, hasLostTargets } = tracer;
  tracer.settle(root, value, r.offset);
  const hasFailed = value === FAIL || r.finish() === FAIL;
  return {
    root,
    error: hasFailed ? r.fault.toError(0) : undefined,
    reachedLimit: isCut ? maxFields : undefined,
    hasLostTargets: isCut && hasLostTargets,
  };
}
