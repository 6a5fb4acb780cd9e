// What the files in formats/ are written with.

// deno-lint-ignore-file no-explicit-any
import * as codecs from "../../../codec/mod.ts";
import type { Random } from "../_random.ts";

export type AnyCodec = codecs.Codec<any>;

/** The exports that formats have taken from `c`. */
export const used = new Set<string>();

/** The codec module. Formats use this copy, so that none of its exports is left out. */
export const c: typeof codecs = new Proxy({ ...codecs }, {
  get(module, name: keyof typeof codecs) {
    used.add(name);
    return module[name];
  },
});

/** A way in which a value may come back changed. */
export interface Loss {
  /** The page that states it, such as "docs/codecs/numbers.md", and its words there. */
  readonly stated: readonly [page: string, words: string];
  /** Whether this loss is why the format's `given` value came back as `decoded`. */
  explains(given: any, decoded: any): boolean;
}

export interface Format {
  /** Builds the codec anew, so that each path has its own. */
  make(): AnyCodec;
  /** A value that the codec must accept and give back. */
  value(): any;
  /** A value that the codec must either refuse or give back, apart from `loss`. */
  nearMiss?(): any;
  readonly loss?: Loss;
}

/** What a maker builds with. The formats that it gives are of any family. */
export interface Parts {
  readonly rng: Random;
  /** A format that ends by itself. */
  any(): Format;
  /** A struct that ends by itself, and whose encoding is never empty. */
  solid(): Format;
  /** A format that reads to the end of its input. */
  greedy(): Format;
  /** An integer of up to 53 bits. */
  integer(): Format;
  /** Has `task` awaited before the first call of `value`, after those of the parts so far. */
  prepare(task: () => Promise<unknown>): void;
}

export interface Maker {
  readonly kind: "leaf" | "nested" | "greedy" | "ambiguous";
  make(parts: Parts): Format;
}

const maker = (kind: Maker["kind"]) => (make: Maker["make"]): Maker => ({
  kind,
  make,
});

/** Makes a format that ends by itself, and holds no other but `integer`. */
export const leaf = maker("leaf");
/** Makes a format that ends by itself, and holds others. */
export const nested = maker("nested");
/** Makes a format that reads to the end of its input. It is always given a frame. */
export const greedy = maker("greedy");
/** Makes a format all of whose values are near misses. It is always given a frame. */
export const ambiguous = maker("ambiguous");

export function format(
  make: Format["make"],
  value: Format["value"],
  more: Pick<Format, "nearMiss" | "loss"> = {},
): Format {
  return { make, value, ...more };
}

/** One of several codecs for the same values. */
export function oneOf<T>(
  rng: Random,
  choices: codecs.Codec<T>[],
  value: () => T,
  more?: Pick<Format, "nearMiss" | "loss">,
): Format {
  const codec = rng.pick(choices);
  return format(() => codec, value, more);
}

/** `inner` inside a combinator that keeps its values. */
export function wrap(inner: Format, by: (codec: AnyCodec) => AnyCodec): Format {
  return format(() => by(inner.make()), inner.value);
}

/** `item` inside a combinator whose values are arrays of `size()` items. */
export function list(
  item: Format,
  size: () => number,
  by: (codec: AnyCodec) => AnyCodec,
): Format {
  return format(
    () => by(item.make()),
    () => Array.from({ length: size() }, () => item.value()),
  );
}

/** Up to `most` characters of `alphabet`. Without `most`, a few, and now and then many. */
export function text(rng: Random, alphabet: string, most?: number): string {
  const length = most === undefined && rng.below(20) === 0
    ? 70
    : rng.between(0, most ?? 6);
  return rng.times(length, () => rng.pick([...alphabet])).join("");
}

/** A codec for the size, in bits or bytes, of any format. */
export function sizeField(rng: Random): codecs.Codec<number> {
  return rng.pick([c.uint(21), c.uint32L, c.vint, c.uint24]);
}

/** Whether structs and tuples leave out the format's value. */
export function isUnit(format: Format): boolean {
  return (format.make() as any).node.isUnit;
}
