// What `objectOfN` does with keys, on both paths.

import { show } from "../../bits/_internal.ts";
import type { Fail } from "../_engine/fault.ts";
import type { Reader } from "../_engine/reader.ts";
import type { Writer } from "../_engine/writer.ts";

export type Entries = Record<string, unknown>;

/** A `Map` or an instance of a class would lose what its keys do not hold. */
export function isPlainObject(value: unknown): value is Entries {
  if (typeof value !== "object" || value === null) return false;
  const prototype = Object.getPrototypeOf(value);
  if (prototype === Object.prototype || prototype === null) return true;
  // Another realm has an `Object.prototype` of its own.
  return Object.getPrototypeOf(prototype) === null &&
    Object.hasOwn(prototype, "isPrototypeOf");
}

export function notPlainObject(w: Writer, value: unknown): Fail {
  return w.refuse(value, "entries", "expected a plain object");
}

export function checkKey(
  r: Reader,
  object: Entries,
  key: unknown,
): Fail | undefined {
  if (typeof key !== "string") {
    return r.invalid(`Cannot use ${show(key)} as a key: expected a string`);
  }
  if (Object.hasOwn(object, key)) {
    return r.invalid(`Cannot accept the key ${show(key)} twice`);
  }
}

export function put(object: Entries, key: string, value: unknown): void {
  if (key !== "__proto__") {
    object[key] = value;
    return;
  }
  // Assigning it would set the prototype.
  Object.defineProperty(object, key, {
    value,
    writable: true,
    enumerable: true,
    configurable: true,
  });
}
