// What a run gave, in a form that can be compared.

import { CodecError, type Sealed } from "../../../codec/mod.ts";
import { plain } from "../_support.ts";

export function summary(error: unknown) {
  if (!(error instanceof CodecError)) throw error;
  const { kind, path, bitOffset, message } = error;
  return { kind, path, bitOffset, message };
}

/** A value or a CodecError. Anything else is thrown. */
export function outcome(run: () => unknown) {
  try {
    return { value: plain(run()) };
  } catch (error) {
    return { error: summary(error) };
  }
}

/** The values of a stream, and then its error. */
export function collect(values: Iterable<unknown>) {
  const seen: unknown[] = [];
  const { error } = outcome(() => {
    for (const value of values) seen.push(plain(value));
  });
  return { seen, error };
}

export function isContainer(value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null) return false;
  return Array.isArray(value) ||
    Object.getPrototypeOf(value) === Object.prototype;
}

function isSealed(value: unknown): value is Sealed<unknown> {
  return typeof (value as Sealed<unknown> | undefined)?.open === "function";
}

/** `value` with each sealed part, at any depth, replaced by its content. */
export async function opened(value: unknown): Promise<unknown> {
  if (isSealed(value)) return { sealed: await opened(await value.open()) };
  if (!isContainer(value)) return value;
  const items = await Promise.all(Object.values(value).map(opened));
  if (Array.isArray(value)) return items;
  return Object.fromEntries(
    Object.keys(value).map((key, i) => [key, items[i]]),
  );
}
