/** Whether `isEqual` can tell it from another value of its kind. */
export function isComparable(value: unknown): boolean {
  return Object(value) !== value || Array.isArray(value) ||
    ArrayBuffer.isView(value) ||
    Object.getPrototypeOf(value) === Object.prototype;
}

/** Equality for tags, checksums and constants: by content for plain data and for vectors. */
export function isEqual(a: unknown, b: unknown): boolean {
  if (a === b || Object.is(a, b)) return true;
  if (Object(a) !== a || Object(b) !== b) return false;
  const [x, y] = [a, b] as Record<string, unknown>[];
  if (typeof x.equals === "function") {
    return y instanceof x.constructor && x.equals(y);
  }
  if (!isComparable(x) || !isComparable(y)) return false;
  if (Array.isArray(x) !== Array.isArray(y)) return false;
  const keys = Object.keys(x);
  return keys.length === Object.keys(y).length &&
    keys.every((key) => isEqual(x[key], y[key]));
}
