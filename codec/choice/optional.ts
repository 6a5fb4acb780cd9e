import { judgedWhole, LOOKS_AHEAD } from "../_engine/claims.ts";
import { codecOf, nodeOf } from "../_engine/codec.ts";
import { FAIL } from "../_engine/fault.ts";
import { Node, SEES_END, wrapping } from "../_engine/node.ts";
import { attemptWrite } from "../_engine/writer.ts";
import { current } from "../products/_ref.ts";
import type { Ref } from "../products/ref.ts";
import type { Codec } from "../types.ts";
import { claimAhead } from "./_read_back.ts";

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
      isOrderFree: true,
    },
    read(r) {
      const isPresent = r.read(flag);
      if (isPresent === FAIL) return FAIL;
      return isPresent ? r.read(inner) : undefined;
    },
    write(w, value) {
      if (w.write(flag, value !== undefined)) return FAIL;
      if (value !== undefined) return w.write(inner, value);
    },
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
  return codecOf(judgedWhole(optionalNode(nodeOf(flag), nodeOf(codec))));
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
    shape: {
      ...shape!,
      write(g, value, node) {
        g.if(g.read(flag.node), () => g.write(inner, value), () => {
          g.if(`${value} !== undefined`, () => g.writeByClosure(node, value));
        });
      },
    },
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

function bitsRemainingNode(): Node<boolean> {
  const node: Node<boolean> = new Node<boolean>({
    name: "bitsRemaining",
    max: 0,
    traits: SEES_END | LOOKS_AHEAD,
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
    write: (w, value) => claimAhead(w, node as Node, value),
  });
  return node;
}

/** True if anything but the zero padding of byte input is left. It takes no bits. For use with {@linkcode optional}. */
export const bitsRemaining: Codec<boolean> = /* @__PURE__ */ codecOf(
  /* @__PURE__ */ bitsRemainingNode(),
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
  return codecOf(judgedWhole(wrapping<A | undefined, A>(inner, "withDefault", {
    args: [inner, second],
    max: inner.max + second.max,
    isUnit: inner.isUnit && second.isUnit,
    read(r) {
      const value = r.read(inner);
      return value === undefined ? r.read(second) : value;
    },
    write(w, value) {
      // A codec with no value would take anything, and lose it.
      if (inner.isUnit) {
        if (w.write(inner, undefined)) return FAIL;
        return w.write(second, value);
      }
      if (value === undefined) {
        return w.refuse(value, inner, "expected a value");
      }
      if (!attemptWrite(w, inner, value)) return;
      const { fault } = w;
      if (fault.isFatal) return FAIL;
      if (w.write(inner, undefined)) return w.raise(fault);
      if (w.write(second, value)) return w.raise(fault);
    },
    shape: {
      read(g) {
        const value = g.let("value", g.read(inner as Node));
        g.if(`${value} === undefined`, () => {
          g.assign(value, g.read(second as Node));
        });
        return value;
      },
      isOrderFree: true,
    },
  })));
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
      shape: {
        read(g) {
          const value = g.let("value");
          g.if(
            g.read(flag.node),
            () => g.assign(value, g.read(second)),
            () => g.assign(value, g.read(first)),
          );
          return value;
        },
        write(g, value) {
          g.if(
            g.read(flag.node),
            () => g.write(second, value),
            () => g.write(first, value),
          );
        },
        isOrderFree: true,
      },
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
