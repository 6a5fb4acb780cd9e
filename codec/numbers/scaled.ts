import { show } from "../../bits/_internal.ts";
import { codecOf, nodeOf } from "../_engine/codec.ts";
import { FAIL, UNFETCHED } from "../_engine/fault.ts";
import { Node, ROUNDS, wrapping } from "../_engine/node.ts";
import type { Codec } from "../types.ts";
import { integerRanges } from "./_ranges.ts";

/** How a stored number becomes a quantity. */
export interface ScaledOptions {
  /** The size of one step. The default is 1. */
  readonly factor?: number;
  /** The value of a stored 0. The default is 0. */
  readonly offset?: number;
}

/**
 * The number that `codec` stores, as `raw * factor + offset`. Encoding takes the
 * nearest step, and refuses a value out of range.
 *
 * @example
 * ```ts
 * import * as c from "@x/bits/codec";
 * import assert from "node:assert/strict";
 *
 * const celsius = c.scaled(c.uint8, { factor: 0.5, offset: -40 });
 * assert.equal(celsius.decode(Uint8Array.of(123)), 21.5);
 * assert.deepEqual(celsius.encode(21.4), Uint8Array.of(123));
 * assert.throws(() => celsius.encode(100), /the range is -40 to 87.5/);
 * ```
 */
export function scaled(
  codec: Codec<number>,
  { factor = 1, offset = 0 }: ScaledOptions,
): Codec<number> {
  if (!Number.isFinite(factor) || factor === 0 || !Number.isFinite(offset)) {
    throw new RangeError(
      `Cannot scale by ${show(factor)} from ${show(offset)}: ` +
        "expected finite numbers, and a factor other than 0",
    );
  }
  const inner = nodeOf(codec);
  // A float has steps of its own, which its codec rounds to.
  const isFloat = /^float\d+L?$/.test(inner.name);
  // Without a known range, the codec refuses a raw value in its own words.
  const most = isFloat ? Number.MAX_VALUE : Number.MAX_SAFE_INTEGER;
  const [min, max] = integerRanges.get(inner) ?? [-most, most];
  const valueOf = (raw: number) => raw * factor + offset;

  function rawOf(value: number): number {
    const steps = (value - offset) / factor;
    // Adding 0 turns -0 into 0.
    return isFloat ? steps : Math.round(steps) + 0;
  }

  const guard = new Node<number>({
    name: "scaled",
    max: 0,
    read: () => 0,
    write(w, value) {
      if (!Number.isFinite(value)) {
        return w.refuse(value, node, "expected a finite number");
      }
      const raw = rawOf(value);
      if (raw >= min && raw <= max) return;
      const ends = [valueOf(min), valueOf(max)].sort((a, b) => a - b);
      return w.refuse(value, node, `the range is ${ends.join(" to ")}`);
    },
  });

  const node: Node<number> = wrapping<number>(inner, "scaled", {
    args: [inner, factor, offset],
    traits: ROUNDS,
    read(r) {
      const raw: unknown = r.read(inner);
      if (raw === FAIL || raw === UNFETCHED) return raw as never;
      return valueOf(raw as number);
    },
    write(w, value) {
      if (guard.write(w, value)) return FAIL;
      return w.write(inner, rawOf(value));
    },
    shape: {
      isOrderFree: true,
      read(g) {
        const product = `${g.read(inner)} * ${g.constant(factor)}`;
        return g.pure("scaled", `${product} + ${g.constant(offset)}`);
      },
      write(g, value) {
        const number = `(typeof ${value} === "number" ? ${value} : NaN)`;
        const steps = `(${number} - ${g.constant(offset)}) / ${
          g.constant(factor)
        }`;
        const raw = g.pure("raw", isFloat ? steps : `Math.round(${steps}) + 0`);
        const accepts = () => `${raw} >= ${min} && ${raw} <= ${max}`;
        g.flat(guard, { bits: 0, lsb: "bytes", accepts }, value);
        g.write(inner, raw);
      },
    },
  });
  return codecOf(node);
}
