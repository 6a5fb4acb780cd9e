/**
 * An immutable sequence that joins collections in constant time.
 *
 * @example
 * ```ts
 * import { Chain } from "@x/bits/chain";
 * import assert from "node:assert/strict";
 *
 * const chain = Chain.all([1, 2], new Set([3])).append(4);
 * assert.deepEqual([...chain], [1, 2, 3, 4]);
 * ```
 *
 * @module
 */

export { Chain } from "./chain.ts";
