import { bitVectorOf } from "../../bits/_internal.ts";
import type { BinaryInput } from "../../bits/mod.ts";
import { nodeOf } from "../_engine/codec.ts";
import { FAIL, type Key } from "../_engine/fault.ts";
import type { Node } from "../_engine/node.ts";
import type { Observer, Reader } from "../_engine/reader.ts";
import { openReader, readRoot } from "../_engine/run.ts";
import type { CodecError } from "../codec_error.ts";
import { secret } from "../sealed/_sealed.ts";
import type { DecodeOptions, Decoder } from "../types.ts";
import { dump } from "./_dump.ts";

/** A field that was read, or that was being read when decoding failed. */
export interface ExplainedField {
  /** The names and indices that lead to it. */
  readonly path: readonly (string | number)[];
  /** Its first bit, from the start of the input. */
  readonly bitOffset: number;
  /** Its size. If it failed, that is up to the end of its last child. */
  readonly bitLength: number;
  /** Whether it lies inside `lsbFirst`, where bits count from the low end of a byte. */
  readonly isLsbFirst: boolean;
  /** Whether it was decoded. */
  readonly ok: boolean;
  /** Its value, if it was. */
  readonly value: unknown;
  /** The fields within it. */
  readonly children: readonly ExplainedField[];
}

/** How much an explanation prints. */
export interface ExplanationFormat {
  /** The most elements to show of one array, beside one that failed. The default is 16. */
  readonly maxElements?: number;
}

/** What {@linkcode explain} found. */
export interface Explanation {
  /** The whole input as one field. */
  readonly root: ExplainedField;
  /** Why decoding failed, if it did. */
  readonly error: CodecError | undefined;
  /** An annotated hex dump. */
  toString(format?: ExplanationFormat): string;
}

class Tracer implements Observer {
  #r: Reader;
  #path: Key[] = [];
  fields: ExplainedField[] = [];
  /** Drops what the last failure recorded. If reading goes on, that was a false start. */
  #undo: (() => void) | undefined;

  constructor(r: Reader) {
    this.#r = r;
  }

  #resume(): void {
    this.#undo?.();
    this.#undo = undefined;
  }

  read(node: Node, key: Key | undefined): unknown {
    this.#resume();
    const r = this.#r;
    const { fields } = this;
    const { length } = fields;
    const outer = this.#path;
    const start = r.pos + r.origin;
    const isLsbFirst = r.lsb >= 0;
    if (key !== undefined) [this.#path, this.fields] = [[...outer, key], []];

    if (secret.has(node)) r.observer = undefined;
    const value = node.read(r);
    r.observer = this;
    if (value !== FAIL) this.#resume();

    if (key !== undefined) {
      const field = traced(this.#path, start, value, r, this.fields);
      const last = fields.at(-1);
      const isEmpty = field.ok && !field.bitLength && !field.children.length;
      // A union reads its tag and then provides its name, under one key.
      if (isEmpty && last?.path.at(-1) === key && value !== undefined) {
        fields[length - 1] = { ...last, value };
      } else if (!isEmpty || value !== undefined || !node.isUnit) {
        fields.push({ ...field, isLsbFirst });
      }
      [this.#path, this.fields] = [outer, fields];
    }
    if (value === FAIL) this.#undo = () => fields.length = length;
    return value;
  }
}

function traced(
  path: Key[],
  start: number,
  value: unknown,
  r: Reader,
  children: ExplainedField[],
): ExplainedField {
  const ok = value !== FAIL;
  const last = children.at(-1);
  const end = ok
    ? r.pos + r.origin
    : last
    ? last.bitOffset + last.bitLength
    : start;
  return {
    path,
    bitOffset: start,
    bitLength: end - start,
    isLsbFirst: false,
    ok,
    value: ok ? value : undefined,
    children,
  };
}

/**
 * Decodes `input` and records where each field lies. Bad input does not throw: the
 * result shows everything up to the failure, and marks the place.
 *
 * @example
 * ```ts
 * import { hex } from "@x/bits";
 * import * as c from "@x/bits/codec";
 * import assert from "node:assert/strict";
 *
 * const header = c.struct({ version: c.uint(4), flags: c.uint(4), id: c.uint16 });
 * const explanation = c.explain(header, hex`45 0102`);
 * console.log(`${explanation}`);
 * assert.equal(explanation.root.children[2].bitOffset, 8);
 * ```
 */
export function explain(
  codec: Decoder<unknown>,
  input: BinaryInput,
  options?: DecodeOptions,
): Explanation {
  const r = openReader(input, options);
  const bits = bitVectorOf(r.bytes, r.pos, r.end - r.pos);
  const tracer = r.observer = new Tracer(r);
  const { fields } = tracer;
  const value = readRoot(r, nodeOf(codec));
  const root = traced([], 0, value, r, fields);
  const error = value === FAIL || r.finish() ? r.fault.toError(0) : undefined;
  return {
    root,
    error,
    toString: ({ maxElements = 16 } = {}) =>
      dump(bits, root, error, maxElements),
  };
}
