/**
 * An immutable indexed sequence that is cut and joined without copying.
 *
 * @example
 * ```ts
 * import { Chunk } from "@x/bits/chunk";
 * import assert from "node:assert/strict";
 *
 * const chunk = Chunk.view(Uint8Array.of(1, 2, 3)).concat(Chunk.of(4, 5));
 * assert.deepEqual(chunk.drop(2).toArray(), [3, 4, 5]);
 * ```
 *
 * @module
 */

export { ArraySlice, Chunk, Queue, Singleton } from "./chunk.ts";
