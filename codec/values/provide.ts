import { show } from "../../bits/_internal.ts";
import { codecOf } from "../_engine/codec.ts";
import { isComparable, isEqual } from "../_engine/equal.ts";
import { Node } from "../_engine/node.ts";
import type { Codec } from "../types.ts";

export function provided<A>(
  value: A,
  name = `provide(${show(value)})`,
  refusal = (given: unknown) =>
    `Cannot encode ${show(given)}: expected ${show(value)}`,
): Node<A> {
  const isChecked = value !== undefined &&
    (isComparable(value) || "equals" in Object(value));
  const accepts = (given: unknown) => !isChecked || isEqual(value, given);
  return new Node<A>({
    name,
    max: 0,
    isUnit: value === undefined,
    read: () => value,
    write: (w, given) => accepts(given) ? undefined : w.invalid(refusal(given)),
    shape: {
      isOrderFree: true,
      read: (g) => g.constant(value),
      write(g, given, node) {
        const isSame = `${given} === ${g.constant(value)}`;
        const isAccepted = `${g.constant(accepts, "accepts")}(${given})`;
        g.flat(node, {
          bits: 0,
          lsb: "bytes",
          accepts: () => `(${isSame} || ${isAccepted})`,
        }, given);
      },
    },
  });
}

/**
 * Gives `value` without reading, and writes nothing. Encoding any other value is
 * an error, unless `value` is of a class with no `equals` method.
 */
export function provide<const A>(value: A): Codec<A> {
  return codecOf(provided(value));
}
