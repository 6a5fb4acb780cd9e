import { codecOf, nodeOf } from "../_engine/codec.ts";
import type { Node } from "../_engine/node.ts";
import type { Size } from "../products/ref.ts";
import type { Codec } from "../types.ts";
import { follower } from "./_follow.ts";
import { pointerKinds } from "./_marks.ts";
import { pointerNode } from "./_pointer.ts";

/** How an offset is read, and where its target is written. Every number is in bytes. */
export interface PointerOptions {
  /** Whether offset 0 stands for `undefined`. */
  readonly nullable?: boolean;
  /**
   * Where in the region the offset counts from: a number, a `Ref`, or `position`
   * for the offset field itself. The first target supplies a derived field that
   * has no value or default.
   */
  readonly base?: Size;
  /** Whether the offset counts back from the end of the input or frame. */
  readonly fromEnd?: boolean;
  /** On encode, targets with a lower order come first. The default is 0, or last with `fromEnd`. */
  readonly order?: number;
  /** On encode, the target starts at a multiple of this in its region. */
  readonly align?: number;
}

/**
 * An offset in bytes, whose value is that of `codec` at that place in the region.
 * Reading goes on after the offset. Encoding puts the target after the region's
 * body and fills in the offset, unless that is a number or a field of the value.
 *
 * @example
 * ```ts
 * import { hex } from "@x/bits";
 * import * as c from "@x/bits/codec";
 * import assert from "node:assert/strict";
 *
 * const user = c.struct({ name: c.pointer(c.uint8, c.cstring), age: c.uint8 });
 * assert.deepEqual(user.decode(hex`02 07 6100`), { name: "a", age: 7 });
 * assert.equal(user.encodeBits({ name: "bc", age: 9 }).toHex(), "0209626300");
 * ```
 */
export function pointer<A>(
  offset: Size,
  codec: Codec<A>,
  options?: PointerOptions & { readonly nullable?: false },
): Codec<A>;
/** The same, where offset 0 may stand for `undefined`. */
export function pointer<A>(
  offset: Size,
  codec: Codec<A>,
  options: PointerOptions,
): Codec<A | undefined>;
export function pointer<A>(
  offset: Size,
  codec: Codec<A>,
  options: PointerOptions = {},
): Codec<A> | Codec<A | undefined> {
  const target = nodeOf(codec);
  const node = pointerNode<A>(offset, {
    name: "pointer",
    target: target as Node,
    traits: 0,
    read: follower(target),
    content: (_, value) => value,
  }, options);
  node.isUnit = target.isUnit;
  pointerKinds.set(node, "eager");
  return codecOf(node);
}
