// Puts the makers of every family together into random nested formats.

// deno-lint-ignore-file no-explicit-any
import type { Random } from "../_random.ts";
import {
  c,
  type Format,
  format,
  isUnit,
  type Maker,
  type Parts,
} from "./_format.ts";
import { arrays } from "./formats/arrays.ts";
import { choice } from "./formats/choice.ts";
import { filtered } from "./formats/filtered.ts";
import { framing } from "./formats/framing.ts";
import { integrity } from "./formats/integrity.ts";
import { numbers } from "./formats/numbers.ts";
import { offsets } from "./formats/offsets.ts";
import { products } from "./formats/products.ts";
import { sealed } from "./formats/sealed.ts";
import { texts } from "./formats/text.ts";
import { values } from "./formats/values.ts";

const makers: Maker[] = [
  numbers,
  texts,
  values,
  products,
  arrays,
  choice,
  framing,
  integrity,
  sealed,
  offsets,
  filtered,
].flat();

/** Names that would go wrong as plain properties, or in generated code. */
const FIELD_NAMES = ["a", "__proto__", "toString", 'q"\\\n'];

export class FormatGenerator {
  #rng: Random;
  #tasks: (() => Promise<unknown>)[] = [];

  constructor(rng: Random) {
    this.#rng = rng;
  }

  /** To be awaited before a format is asked for values. */
  async prepare() {
    for (const task of this.#tasks.splice(0)) await task();
  }

  any(depth: number): Format {
    const rng = this.#rng;
    if (depth <= 0 || rng.below(5) === 0) {
      return rng.below(3) === 0 ? this.#integer() : this.#make("leaf", 0);
    }
    if (rng.below(8) === 0) return this.#solid(depth - 1);
    return this.#make("nested", depth - 1);
  }

  greedy(depth: number): Format {
    return this.#make("greedy", depth - 1);
  }

  #make(kind: Maker["kind"], depth: number): Format {
    const maker = this.#rng.pick(makers.filter((each) => each.kind === kind));
    return maker.make(this.#parts(depth));
  }

  #parts(depth: number): Parts {
    return {
      rng: this.#rng,
      any: () => this.any(depth),
      solid: () => this.#solid(depth - 1),
      greedy: () => this.greedy(depth),
      integer: () => this.#integer(),
      prepare: (task) => void this.#tasks.push(task),
    };
  }

  #integer(): Format {
    const rng = this.#rng;
    const bits = rng.flip() ? rng.pick([8, 16, 24, 32]) : rng.between(1, 53);
    const [isSigned, order] = [rng.flip(), rng.pick(["", "L"])];
    const base = isSigned ? "int" : "uint";
    const named = rng.flip() && (c as any)[base + bits + order];
    return format(
      () => named || (c as any)[base + order](bits),
      () =>
        Number(isSigned ? BigInt.asIntN(bits, rng.big(bits)) : rng.big(bits)),
    );
  }

  #solid(depth: number): Format {
    const rng = this.#rng;
    const fields = [
      this.#integer(),
      ...rng.times(rng.below(4), () => this.any(depth)),
    ];
    if (rng.flip()) fields.reverse();
    const named = fields.map((field, i) => [FIELD_NAMES[i], field] as const);
    const kept = named.filter(([, field]) => !isUnit(field));
    return format(
      () =>
        c.struct(
          Object.fromEntries(
            named.map(([name, field]) => [name, field.make()]),
          ) as any,
        ),
      () =>
        Object.fromEntries(kept.map(([name, field]) => [name, field.value()])),
    );
  }
}
