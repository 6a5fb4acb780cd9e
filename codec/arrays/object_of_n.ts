import { codecOf, nodeOf } from "../_engine/codec.ts";
import { FAIL, type Fail, UNFETCHED } from "../_engine/fault.ts";
import { Node, times } from "../_engine/node.ts";
import type { Reader } from "../_engine/reader.ts";
import { specialisable } from "../_specialise/policy.ts";
import { readSize, sizeNode } from "../framing/_frame.ts";
import type { Size } from "../products/ref.ts";
import type { Codec } from "../types.ts";
import { keptApart } from "./_checks.ts";
import {
  checkKey,
  type Entries,
  isPlainObject,
  notPlainObject,
  put,
} from "./_entries.ts";
import { objectShape, type Parts } from "./_object_shape.ts";

interface Progress {
  readonly object: Entries;
  done: number;
}

function readEntry(
  r: Reader,
  { key, value }: Parts,
  { object, done }: Progress,
): Fail | undefined {
  const start = r.pos;
  const name = r.read(key, done);
  if (name === FAIL) return FAIL;
  // A scout reads on, to list what the other entries need.
  if (name === UNFETCHED) return r.read(value) === FAIL ? FAIL : undefined;
  if (checkKey(r, object, name)) return r.blame(done, start);
  const item = r.read(value, name as string);
  if (item === FAIL) return FAIL;
  put(object, name as string, item);
  if (r.pos === start) return r.countEmpty(1);
}

/**
 * A number of entries, each a key and then a value, as a plain object. A key that
 * comes twice is an error.
 *
 * @example
 * ```ts
 * import { hex } from "@x/bits";
 * import * as c from "@x/bits/codec";
 * import assert from "node:assert/strict";
 *
 * const scores = c.objectOfN(c.uint8, c.cstring, c.uint16);
 * assert.deepEqual(scores.decode(hex`02 6100 0001 6200 0002`), { a: 1, b: 2 });
 * ```
 */
export function objectOfN<A>(
  count: Size,
  key: Codec<string>,
  value: Codec<A>,
): Codec<Record<string, A>> {
  const size = sizeNode(count, "entries");
  const parts: Parts = {
    size,
    key: nodeOf<unknown>(key),
    value: nodeOf<unknown>(value),
  };
  const written: Parts = {
    size,
    key: keptApart(parts.key),
    value: keptApart(parts.value),
  };
  const least = parts.key.min + parts.value.min;
  const most = parts.key.max + parts.value.max;
  const exact = typeof count === "number" ? count : undefined;
  const node = new Node<Entries>({
    name: "objectOfN",
    args: [size, parts.key, parts.value],
    min: size.min + times(exact ?? 0, least),
    max: size.max + times(exact ?? Infinity, most),
    shape: objectShape(parts, written),
    read(r) {
      const length = readSize(r, size);
      if (length === FAIL) return FAIL;
      if (r.expect(length * least)) return FAIL;
      const progress = r.observer?.resume?.() as Progress ??
        { object: {}, done: 0 };
      while (progress.done < length) {
        if (readEntry(r, parts, progress)) return FAIL;
        progress.done++;
        r.observer?.save?.(progress);
      }
      return progress.object;
    },
    write(w, object) {
      if (!isPlainObject(object)) return notPlainObject(w, object);
      const names = Object.keys(object);
      if (w.write(size, names.length)) return FAIL;
      for (let i = 0; i < names.length; i++) {
        if (w.write(written.key, names[i], i)) return FAIL;
        if (w.write(written.value, object[names[i]], names[i])) return FAIL;
      }
    },
  });
  return codecOf(specialisable(node as Node<Record<string, A>>));
}
