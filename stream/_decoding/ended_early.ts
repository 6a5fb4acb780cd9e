import { CodecError } from "../../codec/mod.ts";

/** Why the offset `end` cannot be reached in input of `total` bits. */
export function endedEarlyText(end: number, total: number): string {
  const [unit, bits] = end % 8 === 0 && total % 8 === 0
    ? ["byte", 8]
    : ["bit", 1];
  return `Cannot read up to ${unit} ${end / bits}: the input ends at ${unit} ${
    total / bits
  }`;
}

/** The error for a skip or a body from `start` to `end`, in input of `total` bits. */
export function endedEarly(
  start: number,
  end: number,
  total: number,
): CodecError {
  return new CodecError("insufficient-bits", endedEarlyText(end, total), {
    bitOffset: start,
  });
}
