const FNV_PRIME = 0x01000193;

/** What stands for a value in a hash. Objects with no `hashCode` are all alike. */
function textOf(value: unknown): string {
  const own = (value as { hashCode?: unknown } | undefined)?.hashCode;
  if (typeof own === "function") return String(own.call(value));
  return Object(value) === value ? "false" : String(value);
}

/** `hash` with one more value mixed in. */
export function mixValue(hash: number, value: unknown): number {
  const text = textOf(value);
  for (let i = 0; i < text.length; i++) {
    hash = Math.imul(hash ^ text.charCodeAt(i), FNV_PRIME);
  }
  // One more step marks where the value ends.
  return Math.imul(hash, FNV_PRIME);
}
