// The persistent tree under both vectors. Every size and offset is in bits.
//
// It is an AVL tree whose root may be opened up at either end, so that a queue
// (append at the back, drop at the front) costs amortised O(1) a step:
//
//   FRONT  a balanced tree, then a FRONT or a balanced tree; heights rise
//   BACK   a BACK or a balanced tree, then a balanced tree; heights fall
//   ENDS   a FRONT or a balanced tree, then a BACK or a balanced tree
//
// Each list is O(log n) long. Readers treat all three as plain branches.

import { checkRange } from "./_check.ts";
import { copyBits, peek } from "./_kernels/copy.ts";

export type Rope = Leaf | View | Branch;

interface Node {
  readonly size: number;
  /** 0 for a leaf or view, positive when balanced, else FRONT, BACK or ENDS. */
  readonly height: number;
  /** How many views a read may pass through. */
  readonly views: number;
}

export interface Leaf extends Node {
  readonly bytes: Uint8Array;
  readonly start: number;
  /** Set if `bytes` has room for appends. Only the leaf that ends at `used` may take it. */
  readonly scratch: { used: number } | undefined;
  readonly left?: undefined;
}

/** A leaf whose bytes are computed when they are read. */
export interface View extends Node {
  readonly read: (byteOffset: number, byteLength: number) => Uint8Array;
  readonly start: number;
  readonly bytes?: undefined;
  readonly left?: undefined;
}

export interface Branch extends Node {
  readonly left: Rope;
  readonly right: Rope;
  readonly bytes?: undefined;
}

const FRONT = -1;
const BACK = -2;
const ENDS = -3;

/** Pieces of up to this many bits are copied together rather than linked. */
const SMALL = 256;
const MAX_SCRATCH_BYTES = 4096;
/** A longer run of one byte repeats a block of this size. */
const MAX_FILL_BYTES = 4194304;

export function leaf(
  bytes: Uint8Array,
  start = 0,
  size: number = bytes.length * 8,
  scratch?: Leaf["scratch"],
): Leaf {
  return { size, height: 0, views: 0, bytes, start, scratch };
}

export const EMPTY: Leaf = /* @__PURE__ */ leaf(
  /* @__PURE__ */ new Uint8Array(),
);

function branch(
  left: Rope,
  right: Rope,
  height = Math.max(left.height, right.height) + 1,
): Rope {
  if (!left.size) return right;
  if (!right.size) return left;
  const views = Math.max(left.views, right.views);
  return { size: left.size + right.size, height, views, left, right };
}

/** Links balanced trees whose heights differ by at most 2. */
function rotate(left: Rope, right: Rope): Rope {
  if (left.height > right.height + 1) {
    const { left: outer, right: inner } = left as Branch;
    return inner.left && inner.height > outer.height
      ? branch(branch(outer, inner.left), branch(inner.right, right))
      : branch(outer, branch(inner, right));
  }
  if (right.height > left.height + 1) {
    const { left: inner, right: outer } = right as Branch;
    return inner.left && inner.height > outer.height
      ? branch(branch(left, inner.left), branch(inner.right, outer))
      : branch(branch(left, inner), outer);
  }
  return branch(left, right);
}

/** Links balanced trees of any heights. */
function join(left: Rope, right: Rope): Rope {
  if (!left.size) return right;
  if (!right.size) return left;
  if (left.height > right.height + 1) {
    return rotate(left.left!, join((left as Branch).right, right));
  }
  if (right.height > left.height + 1) {
    return rotate(join(left, right.left!), (right as Branch).right);
  }
  return branch(left, right);
}

/** Closes up the ends, which gives a balanced tree. */
function settle(rope: Rope): Rope {
  return rope.height < 0
    ? join(settle(rope.left!), settle((rope as Branch).right))
    : rope;
}

/** `buffer` is the byte length of the scratch space, or 0 to let it grow by itself. */
export function concat(left: Rope, right: Rope, buffer = 0): Rope {
  if (!right.size) return left;
  if (!left.size && !buffer) return right;
  const size = left.size + right.size;
  if (size > Number.MAX_SAFE_INTEGER) checkRange("a size in bits", size);
  if (!left.height && !right.height && !buffer && !(left as Leaf).scratch) {
    return branch(left, right, BACK);
  }
  if (!right.height || right.size <= buffer * 8) {
    return append(left, settle(right), buffer);
  }
  return left.size < SMALL
    ? prepend(settle(left), settle(right))
    : join(settle(left), settle(right));
}

/** Lent to `append`, because even a one-byte array costs more than the rest of it. */
const CELL = /* @__PURE__ */ new Uint8Array(1);

/** Appends the first `count` bits of a byte. */
export function appendBits(
  rope: Rope,
  byte: number,
  count: number,
  buffer: number,
): Rope {
  checkRange("a size in bits", rope.size + count);
  CELL[0] = byte;
  return append(rope, leaf(CELL, 0, count), buffer);
}

function prepend(piece: Rope, rope: Rope): Rope {
  if (rope.left) return join(prepend(piece, rope.left), rope.right);
  const both = join(piece, rope);
  return both.size > SMALL || both.views ? both : copy(both);
}

function append(rope: Rope, piece: Rope, buffer: number): Rope {
  let front: Rope = EMPTY;
  let rest = rope;
  if (rope.height === ENDS) ({ left: front, right: rest } = rope as Branch);
  else if (rope.height === FRONT) {
    front = rope;
    rest = EMPTY;
  }

  let last = top(rest);
  rest = pop(rest);
  if (piece.size <= (buffer * 8 || SMALL) && !piece.views) {
    const { bytes, start, size, scratch } = last as Leaf;
    const isOwner = scratch && scratch.used === start + size;
    // The few pieces of a short queue are not worth copying together.
    const isLong = rest.height !== 0;
    let target: Leaf | undefined;
    if (isOwner && scratch.used + piece.size <= bytes.length * 8) {
      target = last as Leaf;
      last = EMPTY;
    } else if (buffer || (isLong && isOwner)) {
      target = newScratch(
        buffer || Math.min(bytes.length * 2 + 64, MAX_SCRATCH_BYTES),
      );
    } else if (
      isLong && bytes && size && size <= SMALL && top(rest).size <= SMALL
    ) {
      // Scratch space costs more than a few nodes, so it waits for a run of small pieces.
      target = fillScratch(newScratch(SMALL / 4), last);
      last = EMPTY;
    }
    if (target) piece = fillScratch(target, piece);
    else if (piece.bytes === CELL) piece = copy(piece);
  }

  // Carry, as a binary counter does. The new piece stays out of it, so that the
  // next append finds it on top.
  while (last.size && rest.size && top(rest).height <= last.height) {
    last = join(top(rest), last);
    rest = pop(rest);
  }
  return branch(front, branch(branch(rest, last, BACK), piece, BACK), ENDS);
}

function top(back: Rope): Rope {
  return back.height === BACK ? (back as Branch).right : back;
}

function pop(back: Rope): Rope {
  return back.height === BACK ? back.left! : EMPTY;
}

function newScratch(byteLength: number): Leaf {
  return leaf(new Uint8Array(byteLength), 0, 0, { used: 0 });
}

function fillScratch({ bytes, start, size, scratch }: Leaf, piece: Rope): Leaf {
  write(piece, 0, piece.size, bytes, start + size);
  scratch!.used += piece.size;
  return leaf(bytes, start, size + piece.size, scratch);
}

/** Copies the last leaf out of its scratch space, if it is in one. */
export function trimScratch(rope: Rope): Rope {
  let last = rope;
  while (last.left) last = last.right;
  return last.bytes && last.scratch
    ? join(settle(slice(rope, 0, rope.size - last.size)), copy(last))
    : rope;
}

/** The bits from `from` up to `to`, both clamped. */
export function slice(rope: Rope, from: number, to: number): Rope {
  if (from < 0) from = 0;
  if (to > rope.size) to = rope.size;
  if (from >= to) return EMPTY;
  if (to - from === rope.size) return rope;
  if (rope.left) {
    const middle = rope.left.size;
    return join(
      settle(slice(rope.left, from, to)),
      settle(slice(rope.right, from - middle, to - middle)),
    );
  }
  return part(rope, from, to);
}

function part(rope: Leaf | View, from: number, to: number): Rope {
  return rope.bytes
    ? leaf(rope.bytes, rope.start + from, to - from, rope.scratch)
    : { ...rope, start: rope.start + from, size: to - from };
}

/** Like `slice` to the end, but leaves the front open for the next drop. */
export function drop(rope: Rope, count: number): Rope {
  if (count >= rope.size) return EMPTY;
  while (rope.left && count >= rope.left.size) {
    count -= rope.left.size;
    rope = rope.right;
  }
  if (count <= 0) return rope;
  return rope.left ? dropInLeft(rope, count) : part(rope, count, rope.size);
}

function dropInLeft(rope: Rope, count: number): Rope {
  let back: Rope = EMPTY;
  if (rope.height === ENDS) ({ left: rope, right: back } = rope as Branch);
  if (rope.height === BACK) rope = settle(rope);
  let rest: Rope = EMPTY;
  while (rope.left) {
    if (count < rope.left.size) {
      rest = branch(rope.right, rest, FRONT);
      rope = rope.left;
    } else {
      count -= rope.left.size;
      rope = rope.right;
    }
  }
  return branch(branch(part(rope, count, rope.size), rest, FRONT), back, ENDS);
}

/** `rope` with `piece` in the place of `count` bits at `at`. */
export function replace(
  rope: Rope,
  at: number,
  count: number,
  piece: Rope,
): Rope {
  return concat(concat(slice(rope, 0, at), piece), drop(rope, at + count));
}

/** `size` bits of one repeated byte. A long run shares one block of memory. */
export function fill(size: number, byte: number): Rope {
  const bytes = new Uint8Array(Math.min(Math.ceil(size / 8), MAX_FILL_BYTES));
  let rope: Rope = leaf(byte ? bytes.fill(byte) : bytes);
  while (rope.size < size) {
    rope = join(rope, slice(rope, 0, size - rope.size));
  }
  return slice(rope, 0, size);
}

/** The `count` bits at `bit`, as an integer. `count` is 1 to 8. */
export function read(rope: Rope, bit: number, count: number): number {
  while (rope.left) {
    const middle = rope.left.size;
    if (bit >= middle) {
      bit -= middle;
      rope = rope.right;
    } else if (bit + count <= middle) rope = rope.left;
    else break;
  }
  return rope.bytes
    ? peek(rope.bytes, rope.start + bit, count)
    : toBytes(rope, bit, count)[0] >> (8 - count);
}

/** Copies `count` bits at `from` into `target` at bit `at`. */
export function write(
  rope: Rope,
  from: number,
  count: number,
  target: Uint8Array,
  at: number,
): void {
  if (count <= 0) return;
  if (rope.left) {
    const middle = rope.left.size;
    const first = Math.max(Math.min(middle - from, count), 0);
    write(rope.left, from, first, target, at);
    write(rope.right, from + first - middle, count - first, target, at + first);
    return;
  }
  const start = rope.start + from;
  if (rope.bytes) return copyBits(rope.bytes, start, target, at, count);
  const skip = start & 7;
  const bytes = rope.read((start - skip) / 8, Math.ceil((skip + count) / 8));
  copyBits(bytes, skip, target, at, count);
}

/** A range as new bytes, the last one padded with zeros. */
export function toBytes(
  rope: Rope,
  from = 0,
  count: number = rope.size,
): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(Math.ceil(count / 8));
  write(rope, from, count, bytes, 0);
  return bytes;
}

export function copy(rope: Rope): Leaf {
  return leaf(toBytes(rope), 0, rope.size);
}

/** Zeros on the right, up to a whole number of bytes. */
export function padToByte(rope: Rope): Rope {
  return rope.size & 7 ? concat(rope, fill(-rope.size & 7, 0)) : rope;
}

/** Copies each subtree of up to `size` bits into one leaf. */
export function partialCompact(rope: Rope, size: number): Rope {
  if (rope.bytes) return rope;
  if (rope.size <= size) return copy(rope);
  return rope.left
    ? join(
      partialCompact(settle(rope.left), size),
      partialCompact(settle(rope.right), size),
    )
    : rope;
}
