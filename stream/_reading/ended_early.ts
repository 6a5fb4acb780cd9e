import { CodecError } from "../../codec/mod.ts";

/** The error for a skip or a body from `start` to `end`, in a source of `total` bits. */
export function endedEarly(
  start: number,
  end: number,
  total: number,
): CodecError {
  return new CodecError(
    "insufficient-bits",
    `Cannot read up to bit ${end}: the input ends at bit ${total}`,
    { bitOffset: start },
  );
}
