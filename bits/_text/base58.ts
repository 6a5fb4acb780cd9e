// Base58 is one big number. Both directions split it in halves, because a digit
// at a time is quadratic.

/** A little over log(256) / log(58). */
const DIGITS_PER_BYTE = 1.37;

function leadingZeros(values: Uint8Array): number {
  const index = values.findIndex((value) => value > 0);
  return index < 0 ? values.length : index;
}

/** `value` is `bytes` as a big-endian number. */
export function encodeBase58(
  bytes: Uint8Array,
  value: bigint,
  digits: string,
): string {
  function spell(value: bigint, length: number): string {
    if (length === 0) return "";
    if (length === 1) return digits[Number(value)];
    const low = length >> 1;
    const scale = 58n ** BigInt(low);
    return spell(value / scale, length - low) + spell(value % scale, low);
  }
  const text = spell(value, Math.ceil(bytes.length * DIGITS_PER_BYTE));
  let start = 0;
  while (text[start] === digits[0]) start++;
  return digits[0].repeat(leadingZeros(bytes)) + text.slice(start);
}

/** The bytes, in hex, that digits of these values stand for. */
export function base58ToHex(values: Uint8Array): string {
  function sum(from: number, to: number): bigint {
    if (to - from < 2) return BigInt(values[from] ?? 0);
    const middle = from + ((to - from) >> 1);
    return sum(from, middle) * 58n ** BigInt(to - middle) + sum(middle, to);
  }
  const value = sum(0, values.length);
  const hex = value ? value.toString(16) : "";
  return "0".repeat(leadingZeros(values) * 2 + (hex.length % 2)) + hex;
}
