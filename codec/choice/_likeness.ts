// How well a value came back from its encoding.

import { isBinaryInput } from "../../bits/_internal.ts";
import { BitVector } from "../../bits/mod.ts";
import { ownValue } from "../products/_fields.ts";

export const SAME = 2;
/** It has the same form, but was rounded or normalised. */
export const ALIKE = 1;
/** It has another type, or has lost a part. */
export const UNLIKE = 0;

export function likeness(given: unknown, back: unknown): number {
  if (Object.is(given, back)) return SAME;
  if (typeof given !== typeof back) return UNLIKE;
  if (typeof given !== "object") return ALIKE;
  if (given === null || back === null) return UNLIKE;
  const isSameClass =
    Object.getPrototypeOf(given) === Object.getPrototypeOf(back);
  if (isBinaryInput(given) || isBinaryInput(back)) {
    if (!isBinaryInput(given) || !isBinaryInput(back)) return UNLIKE;
    if (!BitVector.view(given).equals(BitVector.view(back))) return UNLIKE;
    return isSameClass ? SAME : ALIKE;
  }
  if (given instanceof Date && back instanceof Date) {
    return likeness(given.getTime(), back.getTime());
  }
  if (given instanceof Map || given instanceof Set) {
    return isSameClass ? likeness([...given], [...back as []]) : UNLIKE;
  }
  // An instance may stand for a plain object, if its fields are all that it has.
  if (!isSameClass && !(isRecord(given) && isRecord(back))) return UNLIKE;
  let least = isSameClass ? SAME : ALIKE;
  for (const key of new Set([given, back as object].flatMap(Object.keys))) {
    const part = ownValue(given, key);
    const found = likeness(part, ownValue(back, key));
    // Decoding may fill in what was left out.
    least = Math.min(least, part === undefined ? Math.max(found, ALIKE) : found);
  }
  return least;
}

function isRecord(value: unknown): boolean {
  return Object.prototype.toString.call(value) === "[object Object]";
}
