// Offsets can pass 2^32. `offset & 7` is exact for them; `offset >>> 3` is not.

/** Below this many bytes, a loop is cheaper than making a `subarray` or `DataView`. */
export const SHORT = 48;

export function dataViewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** The `count` bits at `bit`, as an integer. `count` is 1 to 8. */
export function peek(bytes: Uint8Array, bit: number, count: number): number {
  const index = (bit - (bit & 7)) / 8;
  const end = (bit & 7) + count;
  const pair = (bytes[index] << 8) | (end > 8 ? bytes[index + 1] : 0);
  return (pair >> (16 - end)) & ((1 << count) - 1);
}

/** Writes `count` bits that lie within one byte. */
function poke(bytes: Uint8Array, bit: number, count: number, value: number) {
  const index = Math.floor(bit / 8);
  const shift = 8 - (bit & 7) - count;
  const mask = ((1 << count) - 1) << shift;
  bytes[index] = (bytes[index] & ~mask) | (value << shift);
}

/**
 * Copies `bitCount` bits and leaves the target's other bits as they are. The
 * ranges must be in bounds and must not overlap.
 */
export function copyBits(
  source: Uint8Array,
  sourceBit: number,
  target: Uint8Array,
  targetBit: number,
  bitCount: number,
): void {
  const head = Math.min(-targetBit & 7, bitCount);
  if (head) {
    poke(target, targetBit, head, peek(source, sourceBit, head));
    sourceBit += head;
    targetBit += head;
    bitCount -= head;
  }

  const from = Math.floor(sourceBit / 8);
  const to = Math.floor(targetBit / 8);
  const length = Math.floor(bitCount / 8);
  const shift = sourceBit & 7;
  let i = 0;
  if (shift) {
    if (length > 4 * SHORT) {
      i = shiftWords(source.subarray(from), target.subarray(to), length, shift);
    }
    for (; i < length; i++) {
      target[to + i] = (source[from + i] << shift) |
        (source[from + i + 1] >> (8 - shift));
    }
  } else if (length > SHORT) {
    target.set(source.subarray(from, from + length), to);
  } else {
    for (; i < length; i++) target[to + i] = source[from + i];
  }

  const tail = bitCount & 7;
  if (tail) {
    const done = length * 8;
    poke(target, targetBit + done, tail, peek(source, sourceBit + done, tail));
  }
}

/** Copies most of `length` bytes shifted left, and returns how many. */
function shiftWords(
  source: Uint8Array,
  target: Uint8Array,
  length: number,
  shift: number,
): number {
  const input = dataViewOf(source);
  const output = dataViewOf(target);
  let word = input.getInt32(0);
  let i = 0;
  for (; i + 8 <= length; i += 4) {
    const next = input.getInt32(i + 4);
    output.setInt32(i, (word << shift) | (next >>> (32 - shift)));
    word = next;
  }
  return i;
}
