// Compressed data as it stands in the input.

import {
  compressedLength,
  type CompressedProgress,
} from "../../bits/_internal.ts";
import { InflateError, type InflateOptions } from "../../bits/mod.ts";
import { putInput } from "../_engine/bulk.ts";
import { nodeOf } from "../_engine/codec.ts";
import { FAIL, type Fail } from "../_engine/fault.ts";
import { Node } from "../_engine/node.ts";
import type { Reader } from "../_engine/reader.ts";
import type { CodecErrorKind } from "../codec_error.ts";
import { isPlain } from "../numbers/_bytes.ts";
import { uint8Array } from "../values/binary.ts";

type Format = NonNullable<InflateOptions["format"]>;

/** Whether the bytes are known to be one stream, have to be streams, or may have more after. */
type Ending = "exact" | "framed" | "loose";

export interface Compressed {
  readonly bytes: Uint8Array;
  readonly ending: Ending;
}

const FIRST_LOOK_BYTES = 256;

export function kindOf(error: InflateError): CodecErrorKind {
  return error.kind === "limit-exceeded" ? error.kind : "invalid-value";
}

/** A search for the end of a stream. It is kept while a reader waits for input. */
class Search {
  progress: CompressedProgress = {};
  /** How many bytes it has been given. */
  seen = 0;
  /** Those bytes, if they do not stand in the input as they are. */
  #copy = new Uint8Array(0);

  /** The bytes so far and some more, of the `most` at the reader's position. */
  advance(r: Reader, most: number): Uint8Array {
    const { pos } = r;
    const { seen } = this;
    if (isPlain(r)) {
      this.seen = most;
      return r.bytes.subarray(pos / 8, pos / 8 + most);
    }
    this.seen = Math.min(most, Math.max(seen * 2, FIRST_LOOK_BYTES));
    if (this.seen > this.#copy.length) {
      const larger = new Uint8Array(this.seen * 2);
      larger.set(this.#copy);
      this.#copy = larger;
    }
    r.pos = pos + seen * 8;
    this.#copy.set(r.copy((this.seen - seen) * 8), seen);
    r.pos = pos;
    return this.#copy.subarray(0, this.seen);
  }
}

function readStream(
  r: Reader,
  format: Format,
  limit: number | undefined,
): Uint8Array | Fail {
  const search = r.observer?.resume?.() as Search | undefined ?? new Search();
  const most = Math.floor(r.left / 8);
  try {
    do {
      const bytes = search.advance(r, most);
      const length = compressedLength(bytes, format, limit, search.progress);
      if (length !== undefined) return r.take(length * 8);
    } while (search.seen < most);
  } catch (cause) {
    if (!(cause instanceof InflateError)) throw cause;
    return r.fail(kindOf(cause), cause.message, { cause });
  }
  r.observer?.save?.(search);
  r.short(most * 8 + 8);
  if (r.fault.kind !== "starved") {
    r.fault.reason =
      "Cannot find the end of the compressed data: it is cut short";
  }
  return FAIL;
}

function isOneStream(
  bytes: Uint8Array,
  format: Format,
  limit: number | undefined,
): boolean {
  try {
    return compressedLength(bytes, format, limit) === bytes.length;
  } catch (error) {
    if (error instanceof InflateError) return false;
    throw error;
  }
}

export function compressedNode(
  ending: Ending,
  format: Format,
  limit: number | undefined,
): Node<Compressed> {
  const rest = nodeOf(uint8Array());
  return new Node<Compressed>({
    name: "compressed",
    min: ending === "exact" ? 8 : 0,
    traits: ending === "exact" ? 0 : rest.traits,
    read(r) {
      const bytes = ending === "exact"
        ? readStream(r, format, limit)
        : r.read(rest);
      return bytes === FAIL ? FAIL : { bytes, ending };
    },
    write(w, given) {
      const fits = given.ending === "exact" || given.ending === ending ||
        ending === "loose" || isOneStream(given.bytes, format, limit);
      if (fits) return putInput(w, given.bytes);
      return w.invalid(
        "Cannot encode the compressed data: it is not exactly one stream",
      );
    },
  });
}
