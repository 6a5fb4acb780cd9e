// `instanceof` misses what another realm made, such as an iframe or Jest's sandbox.

/** Whether `value` is a `Uint8Array` of any realm. */
export function isUint8Array(value: unknown): value is Uint8Array {
  if (value instanceof Uint8Array) return true;
  return ArrayBuffer.isView(value) &&
    (value as Uint8Array)[Symbol.toStringTag] === "Uint8Array";
}

function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value);
}

/** Whether `value` is a `SharedArrayBuffer` of any realm. */
export function isSharedBuffer(value: unknown): boolean {
  return tagOf(value) === "[object SharedArrayBuffer]";
}

/** Whether `value` is an `ArrayBuffer` or `SharedArrayBuffer` of any realm. */
export function isBuffer(value: unknown): value is ArrayBufferLike {
  return tagOf(value) === "[object ArrayBuffer]" || isSharedBuffer(value);
}
