// Lists of tags, and finding the case that has one.

import { showContent } from "../../bits/_internal.ts";
import { isEqual } from "../_engine/equal.ts";
import { Fault } from "../_engine/fault.ts";

/** What `range` makes. */
export class Interval {
  readonly first: number | bigint;
  readonly last: number | bigint;

  constructor(first: number | bigint, last: number | bigint) {
    this.first = first;
    this.last = last;
  }

  has(tag: unknown): boolean {
    const { first, last } = this;
    const isInteger = typeof first === "bigint"
      ? typeof tag === "bigint"
      : Number.isInteger(tag);
    return isInteger && first <= (tag as number) && (tag as number) <= last;
  }
}

/** With neither `tags` nor `matches`, it is the fallback. */
export interface Tagged {
  /** Each is a tag or an `Interval`. */
  readonly tags?: readonly unknown[];
  /** If it is set, it decides in place of `tags`. */
  readonly matches?: (tag: never) => boolean;
}

/** The longest range that is listed tag by tag. */
const MAX_LISTED = 256;

export function tagList(tags: unknown): unknown[] {
  return Array.isArray(tags) ? [...tags] : [tags];
}

/** The tag itself, or the first of a range. */
export function firstOf(tags: unknown): unknown {
  return tags instanceof Interval ? tags.first : tags;
}

export function unknownTag(tag: unknown): Fault {
  return new Fault(
    "unknown-discriminator",
    () => `Cannot find a case for the tag ${showContent(tag)}`,
    { tag },
  );
}

export function isFallback({ tags, matches }: Tagged): boolean {
  return !tags && !matches;
}

export function takesTag({ tags, matches }: Tagged, tag: unknown): boolean {
  if (matches) return matches(tag as never);
  return tags !== undefined &&
    tags.some((own) =>
      own instanceof Interval ? own.has(tag) : isEqual(own, tag)
    );
}

/** Every tag of a case, if they are few and `===` can tell them. */
export function labelsOf(
  { tags = [], matches }: Tagged,
): unknown[] | undefined {
  if (matches) return undefined;
  const labels: unknown[] = [];
  for (const tag of tags) {
    if (tag instanceof Interval) {
      const { first, last } = tag;
      if (typeof first === "bigint") return undefined;
      if (Number(last) - first >= MAX_LISTED) return undefined;
      for (let label = first; label <= last; label++) labels.push(label);
    } else if (Object(tag) === tag || Number.isNaN(tag)) return undefined;
    else labels.push(tag);
  }
  return labels;
}

/** A function from a tag to the index of the first case that has it, or of the fallback, or -1. */
export function indexer(cases: readonly Tagged[]): (tag: unknown) => number {
  const fallback = cases.findIndex(isFallback);
  const listed = new Map<unknown, number>();
  const unlisted: number[] = [];
  cases.forEach((item, index) => {
    const labels = labelsOf(item);
    if (!labels) unlisted.push(index);
    for (const label of labels ?? []) {
      if (!listed.has(label)) listed.set(label, index);
    }
  });
  return (tag) => {
    const found = listed.get(tag);
    for (const index of unlisted) {
      if (found !== undefined && found < index) break;
      if (takesTag(cases[index], tag)) return index;
    }
    return found ?? fallback;
  };
}

/** Like `indexer`, but gives the case. */
export function finder<C extends Tagged>(
  cases: readonly C[],
): (tag: unknown) => C | undefined {
  const indexOf = indexer(cases);
  return (tag) => {
    const index = indexOf(tag);
    return index < 0 ? undefined : cases[index];
  };
}

/** Throws if two cases have a tag in common. */
export function checkDistinct(cases: readonly Tagged[]): void {
  // Where two ranges overlap, one holds the start of the other.
  const searches = [finder(cases), finder([...cases].reverse())];
  for (const item of cases) {
    for (const tag of item.tags?.map(firstOf) ?? []) {
      if (searches.every((find) => find(tag) === item)) continue;
      throw new RangeError(`Cannot give two cases the tag ${showContent(tag)}`);
    }
  }
}
