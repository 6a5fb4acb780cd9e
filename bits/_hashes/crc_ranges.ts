// Lets the codecs run a function made by `crc` without making a vector.

/** A checksum of the bytes from `start` up to `end`. */
export type RangeChecksum<T> = (
  bytes: Uint8Array,
  start: number,
  end: number,
) => T;

let rangeForms: WeakMap<object, RangeChecksum<unknown>> | undefined;

export function setRangeForm(crc: object, form: RangeChecksum<unknown>): void {
  rangeForms ??= new WeakMap();
  rangeForms.set(crc, form);
}

/** The same CRC over plain bytes, if `crc` made `compute`. */
export function rangeFormOf<T>(
  compute: (input: never) => T,
): RangeChecksum<T> | undefined {
  return rangeForms?.get(compute) as RangeChecksum<T> | undefined;
}
