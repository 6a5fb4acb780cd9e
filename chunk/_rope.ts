/** What a rope needs of its parts. */
interface Part<P> {
  readonly size: number;
  readonly height?: undefined;
  slice(start: number, end: number): P;
}

/**
 * Two ropes end to end. Joining is O(1) because it leaves a branch unbalanced.
 * The first lookup makes it an AVL tree in place, which keeps its contents, so
 * everything that shares the branch gains and none can tell.
 */
export interface Branch<P> {
  left: Rope<P>;
  right: Rope<P>;
  readonly size: number;
  /** Zero until balanced. A part has none. */
  height: number;
}

export type Rope<P> = (P & Part<P>) | Branch<P>;

/** A run of joins is gathered into trees of up to this height. */
const SHORT_HEIGHT = 6;

export function branch<P>(
  left: Rope<P>,
  right: Rope<P>,
  height = 0,
): Branch<P> {
  return { left, right, size: left.size + right.size, height };
}

export function isBranch<P>(rope: Rope<P>): rope is Branch<P> {
  return rope.height !== undefined;
}

/**
 * Costs at most O(log parts) for each branch made since the last call. A run
 * of appends or prepends is first gathered into short trees, so that the tall
 * one is joined to only once for each of those.
 */
export function balance<P>(root: Branch<P>): Branch<P> {
  const stack = [root];
  while (root.height === 0) {
    const top = stack.at(-1)!;
    const { left, right } = top;
    if (left.height === 0) {
      if (canGather(right, left.right)) {
        top.left = left.left;
        top.right = join(left.right, right);
      } else stack.push(left);
    } else if (right.height === 0) {
      if (canGather(left, right.left)) {
        top.left = join(left, right.left);
        top.right = right.right;
      } else stack.push(right);
    } else Object.assign(stack.pop()!, join(left, right));
  }
  return root;
}

function canGather<P>(short: Rope<P>, next: Rope<P>): boolean {
  return short.height !== 0 && next.height !== 0 &&
    heightOf(short) < SHORT_HEIGHT;
}

/** The value at an index, which must be in range. */
export function valueAt<A>(
  rope: Rope<{ get(index: number): A }>,
  index: number,
): A {
  while (isBranch(rope)) {
    if (index < rope.left.size) {
      rope = rope.left;
    } else {
      index -= rope.left.size;
      rope = rope.right;
    }
  }
  return rope.get(index);
}

/** The parts in a range, from a balanced rope. */
export function slice<P extends Part<P>>(
  rope: Rope<P>,
  start: number,
  end: number,
): Rope<P> {
  if (start <= 0 && end >= rope.size) return rope;
  if (!isBranch(rope)) return rope.slice(start, end);
  const { left, right } = rope;
  const middle = left.size;
  if (end <= middle) return slice(left, start, end);
  const after = slice(right, start - middle, end - middle);
  return start >= middle ? after : branch(slice(left, start, end), after);
}

function heightOf<P>(rope: Rope<P>): number {
  return rope.height ?? 0;
}

function pair<P>(left: Rope<P>, right: Rope<P>): Branch<P> {
  return branch(left, right, Math.max(heightOf(left), heightOf(right)) + 1);
}

/** Pairs balanced ropes, rotating where their heights differ by two. */
function rotate<P>(left: Rope<P>, right: Rope<P>): Branch<P> {
  const lean = heightOf(left) - heightOf(right);
  if (Math.abs(lean) < 2) return pair(left, right);
  const { left: a, right: b } = (lean > 0 ? left : right) as Branch<P>;
  const inner = (lean > 0 ? b : a) as Branch<P>;
  if (lean > 0) {
    return heightOf(a) >= heightOf(b)
      ? pair(a, pair(b, right))
      : pair(pair(a, inner.left), pair(inner.right, right));
  }
  return heightOf(b) >= heightOf(a)
    ? pair(pair(left, a), b)
    : pair(pair(left, inner.left), pair(inner.right, b));
}

function join<P>(left: Rope<P>, right: Rope<P>): Branch<P> {
  const lean = heightOf(left) - heightOf(right);
  if (Math.abs(lean) < 2) return pair(left, right);
  const { left: a, right: b } = (lean > 0 ? left : right) as Branch<P>;
  return lean > 0 ? rotate(a, join(b, right)) : rotate(join(left, a), b);
}
