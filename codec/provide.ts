import { show } from "../bits/_check.ts";
import { codecOf } from "./_codec.ts";
import { Node } from "./_node.ts";
import type { Codec } from "./types.ts";

export function provided<A>(
  value: A,
  name = `provide(${show(value)})`,
  refusal = (given: unknown) =>
    `Cannot encode ${show(given)}: expected ${show(value)}`,
): Node<A> {
  const isChecked = value !== undefined && Object(value) !== value &&
    !Number.isNaN(value);
  return new Node<A>({
    name,
    max: 0,
    isUnit: value === undefined,
    read: () => value,
    write: (w, given) =>
      isChecked && given !== value ? w.invalid(refusal(given)) : undefined,
    shape: {
      read: (g) => g.constant(value),
      write: (g, given, node) =>
        void g.flat(node, {
          bits: 0,
          accepts: () => isChecked ? `${given}===${g.constant(value)}` : "true",
        }, given),
    },
  });
}

/**
 * Gives `value` without reading, and writes nothing. If `value` is a primitive,
 * encoding any other is an error.
 */
export function provide<const A>(value: A): Codec<A> {
  return codecOf(provided(value));
}
