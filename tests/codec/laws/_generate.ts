// Puts the makers of every family together into random nested formats.

// deno-lint-ignore-file no-explicit-any
import * as codecs from "../../../codec/mod.ts";
import type { Random } from "../_random.ts";
import {
  c,
  type Format,
  format,
  isUnit,
  type Loss,
  type Maker,
  type Parts,
  wrap,
} from "./_format.ts";
import { junk } from "./_inputs.ts";
import { arrays } from "./formats/arrays.ts";
import { choice } from "./formats/choice.ts";
import { filtered } from "./formats/filtered.ts";
import { framing } from "./formats/framing.ts";
import { integrity } from "./formats/integrity.ts";
import { numbers } from "./formats/numbers.ts";
import { offsets } from "./formats/offsets.ts";
import { products } from "./formats/products.ts";
import { sealed } from "./formats/sealed.ts";
import { surroundings } from "./formats/surroundings.ts";
import { texts } from "./formats/text.ts";
import { values } from "./formats/values.ts";

export const makers: Maker[] = [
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

/** `body`, which reads to the end of its input, as a format that ends by itself. */
export function framed(body: Format): Format {
  return wrap(body, (codec) => codecs.variableSizeBits(codecs.uvint, codec));
}

export class FormatGenerator {
  /** For each value that has been made, the ways in which it may come back changed. */
  readonly losses = new Map<unknown, Set<Loss>>();
  #rng: Random;
  #isRisky: boolean;
  #tasks: (() => Promise<unknown>)[] = [];

  /** If `isRisky`, formats may be ambiguous, and values may not fit. */
  constructor(rng: Random, isRisky: boolean) {
    this.#rng = rng;
    this.#isRisky = isRisky;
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
    if (this.#isRisky && rng.below(6) === 0) return framed(this.greedy(depth));
    return this.#make("nested", depth - 1);
  }

  greedy(depth: number): Format {
    const isAmbiguous = this.#isRisky && this.#rng.flip();
    return this.#make(isAmbiguous ? "ambiguous" : "greedy", depth - 1);
  }

  #make(kind: Maker["kind"], depth: number): Format {
    const maker = this.#rng.pick(makers.filter((each) => each.kind === kind));
    return this.from(maker, depth);
  }

  /** A format of `maker`'s, with parts of up to `depth` levels. */
  from(maker: Maker, depth: number): Format {
    const made = maker.make(this.#parts(depth));
    return this.#isRisky ? this.#risky(made, maker.kind === "leaf") : made;
  }

  /** `inner`, which ends by itself, inside one to three surroundings. */
  surround(inner: Format): Format {
    const rng = this.#rng;
    let made = inner;
    for (let left = rng.between(1, 3); left > 0; left--) {
      made = rng.pick(surroundings)(made, this.#parts(0));
    }
    return made;
  }

  #risky(made: Format, isLeaf: boolean): Format {
    const rng = this.#rng;
    const { nearMiss, loss } = made;
    const takesJunk = isLeaf && !isUnit(made);
    const pick = () => {
      if (nearMiss && rng.flip()) return nearMiss();
      return takesJunk && rng.below(16) === 0 ? junk(rng) : made.value();
    };
    return format(made.make, () => {
      const value = pick();
      if (loss) {
        this.losses.set(value, new Set(this.losses.get(value)).add(loss));
      }
      return value;
    }, { loss });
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
