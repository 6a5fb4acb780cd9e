// The checks that every kind of array makes, on both paths.

import type { Cursor } from "../_engine/cursor.ts";
import type { Fail } from "../_engine/fault.ts";
import type { Writer } from "../_engine/writer.ts";

export function notArray(w: Writer, value: unknown): Fail {
  return w.refuse(value, "an array", "it is not one");
}

export function noProgress(cursor: Cursor): Fail {
  return cursor.invalid("Cannot repeat an element that takes no bits");
}
