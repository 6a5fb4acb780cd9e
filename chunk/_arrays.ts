/** An array or typed array that can be written to. */
export interface Writable<A> {
  readonly length: number;
  [index: number]: A;
}

/** The name of a typed array's built-in class: a Buffer is a Uint8Array. */
export function typeOf(array: ArrayLike<unknown>): string {
  return ArrayBuffer.isView(array)
    ? (array as unknown as Uint8Array)[Symbol.toStringTag]
    : "Array";
}

/** A new array of a class that {@linkcode typeOf} named. */
export function allocate<A>(type: string, size: number): Writable<A> {
  type Classes = Record<string, new (size: number) => Writable<A>>;
  return new (globalThis as unknown as Classes)[type](size);
}

/** Whether `size` values fill the array, and a typed array fills its buffer. */
export function isAllOf(array: ArrayLike<unknown>, size: number): boolean {
  return size === array.length &&
    !(ArrayBuffer.isView(array) && array.byteLength < array.buffer.byteLength);
}
