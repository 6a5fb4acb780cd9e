/** An array or typed array that can be written to. */
export interface Writable<A> {
  readonly length: number;
  [index: number]: A;
}

/** `size` values of an array, from `offset`. */
interface Run<A> {
  readonly array: ArrayLike<A>;
  readonly offset: number;
  readonly size: number;
}

/** Up to this many values, a loop costs less than making a subarray. */
const SHORT_RUN = 64;

/** The name of a typed array's built-in class: a Buffer is a Uint8Array. */
function typeOf(array: ArrayLike<unknown>): string {
  return ArrayBuffer.isView(array)
    ? (array as unknown as Uint8Array)[Symbol.toStringTag]
    : "Array";
}

/** A new array, which is a typed array if all the runs are in ones of the same class. */
export function allocateFor<A>(
  runs: Iterable<Run<A>>,
  size: number,
): Writable<A> {
  const types = new Set<string>();
  for (const { array } of runs) types.add(typeOf(array));
  const type = types.size === 1 ? [...types][0] : "Array";
  type Classes = Record<string, new (size: number) => Writable<A>>;
  return new (globalThis as unknown as Classes)[type](size);
}

/** Writes a run into `target` at index `at`. */
export function copyRun<A>(
  { array, offset, size }: Run<A>,
  target: Writable<A>,
  at: number,
): void {
  if (
    size > SHORT_RUN && ArrayBuffer.isView(array) && ArrayBuffer.isView(target)
  ) {
    const values = (array as unknown as Uint8Array).subarray(
      offset,
      offset + size,
    );
    (target as unknown as Uint8Array).set(values, at);
    return;
  }
  for (let i = 0; i < size; i++) target[at + i] = array[offset + i];
}

/** Whether `size` values fill the array, and a typed array fills its buffer. */
export function isAllOf(array: ArrayLike<unknown>, size: number): boolean {
  return size === array.length &&
    !(ArrayBuffer.isView(array) && array.byteLength < array.buffer.byteLength);
}
