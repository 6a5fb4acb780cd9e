import { codecOf, nodeOf } from "../_engine/codec.ts";
import { FAIL } from "../_engine/fault.ts";
import { GREEDY, Node, wrapping } from "../_engine/node.ts";
import { current } from "../products/_ref.ts";
import type { Ref } from "../products/ref.ts";
import type { Codec } from "../types.ts";

function optionalNode<A>(
  flag: Node<boolean>,
  inner: Node<A>,
): Node<A | undefined> {
  return new Node<A | undefined>({
    name: "optional",
    args: [flag, inner],
    min: flag.min,
    max: flag.max + inner.max,
    isUnit: inner.isUnit,
    shape: {
      read(g) {
        const isPresent = g.read(flag);
        const value = g.let("optional");
        g.if(isPresent, () => g.assign(value, g.read(inner)));
        return value;
      },
      write(g, value) {
        const isPresent = g.pure("isPresent", `${value} !== undefined`);
        g.write(flag, isPresent);
        g.if(isPresent, () => g.write(inner, value));
      },
    },
    read(r) {
      const isPresent = r.read(flag);
      return isPresent === FAIL ? FAIL : isPresent ? r.read(inner) : undefined;
    },
    write: (w, value) =>
      w.write(flag, value !== undefined) ??
        (value === undefined ? undefined : w.write(inner, value)),
  });
}

/**
 * A flag, and then a value if it is true. The flag may be a `Ref`.
 *
 * @example
 * ```ts
 * import * as c from "@x/bits/codec";
 * import assert from "node:assert/strict";
 *
 * const header = c.struct({ hasId: c.derived(c.bool), kind: c.uint(7) })
 *   .append(({ hasId }) => ({ id: c.optional(hasId, c.uint16) }));
 * assert.equal(header.encodeBits({ kind: 1 }).toHex(), "01");
 * assert.equal(header.encodeBits({ kind: 1, id: 2 }).toHex(), "810002");
 * ```
 */
export function optional<A>(
  flag: Codec<boolean>,
  codec: Codec<A>,
): Codec<A | undefined> {
  return codecOf(optionalNode(nodeOf(flag), nodeOf(codec)));
}

/**
 * `codec` if `included`, and otherwise nothing. Unlike {@linkcode optional} it
 * suits a codec with no value. Encoding a value that is not included is an error.
 */
export function conditional<A>(
  included: boolean | Ref<boolean>,
  codec: Codec<A>,
): Codec<A | undefined> {
  const flag = current(included);
  const inner = nodeOf(codec);
  const { read, shape } = optionalNode(flag.node, inner);
  return codecOf(wrapping<A, A | undefined>(inner, "conditional", {
    args: [flag.node, inner],
    min: included === true ? inner.min : 0,
    max: included ? inner.max : 0,
    shape: { read: shape!.read },
    read,
    write(w, value) {
      const isIncluded = flag.get(w);
      if (isIncluded === FAIL) return FAIL;
      if (isIncluded) return w.write(inner, value as A);
      if (value !== undefined) {
        return w.refuse(value, inner, "its condition is false");
      }
    },
  }));
}

/** True if anything but the zero padding of byte input is left. It takes no bits. For use with {@linkcode optional}. */
export const bitsRemaining: Codec<boolean> = /* @__PURE__ */ codecOf(
  /* @__PURE__ */ new Node<boolean>({
    name: "bitsRemaining",
    max: 0,
    traits: GREEDY,
    read(r) {
      if (r.has(8)) return true;
      // Padding is zeros.
      const { pos, left } = r;
      const isSet = left > 0 && r.small(left) > 0;
      r.pos = pos;
      if (isSet) return true;
      const isAtEnd = r.isAtEnd(8);
      return isAtEnd === FAIL ? FAIL : !isAtEnd;
    },
    write() {},
  }),
);

/**
 * `codec`, or `otherwise` where that gives `undefined`. Encoding uses `codec`
 * if it can. For a default value, pass `provide(value)`.
 */
export function withDefault<A>(
  codec: Codec<A | undefined>,
  otherwise: Codec<A>,
): Codec<A> {
  const inner = nodeOf(codec);
  const second = nodeOf(otherwise);
  return codecOf(wrapping<A | undefined, A>(inner, "withDefault", {
    args: [inner, second],
    max: inner.max + second.max,
    read(r) {
      const value = r.read(inner);
      return value === undefined ? r.read(second) : value;
    },
    write(w, value) {
      if (value === undefined) {
        return w.refuse(value, inner, "expected a value");
      }
      if (!w.attempt(inner, value)) return;
      const { fault } = w;
      const failed = fault.isFatal || w.write(inner, undefined) ||
        w.write(second, value);
      return failed ? w.raise(fault) : undefined;
    },
  }));
}

/** Picks by byte order: one known when the codec is built, or an earlier field's. */
export function endiannessDependent<A>(
  littleEndian: boolean | Ref<boolean>,
  big: Codec<A>,
  little: Codec<A>,
): Codec<A> {
  if (typeof littleEndian === "boolean") return littleEndian ? little : big;
  const flag = current(littleEndian);
  const [first, second] = [nodeOf(big), nodeOf(little)];
  return codecOf(
    new Node<A>({
      name: "endiannessDependent",
      args: [flag.node, first, second],
      min: Math.min(first.min, second.min),
      max: Math.max(first.max, second.max),
      isUnit: first.isUnit,
      read(r) {
        const isLittle = flag.get(r);
        return isLittle === FAIL ? FAIL : r.read(isLittle ? second : first);
      },
      write(w, value) {
        const isLittle = flag.get(w);
        return isLittle === FAIL
          ? FAIL
          : w.write(isLittle ? second : first, value);
      },
    }),
  );
}
