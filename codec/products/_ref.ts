import { checkRange, show } from "../../bits/_internal.ts";
import { readChosen, writeChosen } from "../_engine/chosen.ts";
import { BaseCodec, codecOf, nodeOf } from "../_engine/codec.ts";
import type { Cursor } from "../_engine/cursor.ts";
import { isEqual } from "../_engine/equal.ts";
import { FAIL, type Fail, type Key } from "../_engine/fault.ts";
import { Node, SCOPED, UNKNOWN } from "../_engine/node.ts";
import { Deferred } from "../_engine/scope.ts";
import { Window } from "../_engine/window.ts";
import type { Writer } from "../_engine/writer.ts";
import type { Codec, Decoder } from "../types.ts";
import { provided } from "../values/provide.ts";
import type { Ref } from "./ref.ts";

/** A value that is known without reading or writing. */
export interface Current<A> {
  readonly node: Node<A>;
  get(cursor: Cursor): A | Fail;
}

export function current<A>(source: A | Ref<A>): Current<A> {
  if (source instanceof RefCodec) return source;
  if (source instanceof BaseCodec) {
    throw new TypeError(`Cannot use ${source} here: expected a value or a Ref`);
  }
  return { node: provided(source as A, show(source)), get: () => source as A };
}

export function currentSize(size: number | Ref<number>): Current<number> {
  const source = current(
    typeof size === "object" ? size : checkRange("a size", size),
  );
  return {
    node: source.node,
    get(cursor) {
      const count = source.get(cursor);
      return count === FAIL ? FAIL : cursor.checkCount(count) ?? count;
    },
  };
}

function agree(
  w: Writer,
  name: unknown,
  held: unknown,
  value: unknown,
): Fail | void {
  if (held === FAIL) return FAIL;
  if (isEqual(held, value)) return;
  return w.invalid(
    `Cannot encode ${show(value)} for ${name}: it is ${show(held)}`,
  );
}

/** A reference to the field `index` places into `group`. */
export function fieldRef(group: object, index: number, key: Key): Ref<unknown> {
  const name = `$${key}`;

  function find(cursor: Cursor): unknown {
    for (let scope = cursor.scope; scope; scope = scope.parent) {
      const first = scope.groups.get(group);
      if (first !== undefined) return scope.values[first + index];
    }
    return cursor.invalid(`Cannot find ${name}: it is used outside its struct`);
  }

  function get(cursor: Cursor): unknown {
    const held = find(cursor);
    if (!(held instanceof Deferred)) return held;
    const value = held.decide();
    if (value !== FAIL) return value;
    // What reads the output back has to wait, and must not take this for a mismatch.
    return cursor.fail(
      cursor instanceof Window ? "starved" : "invalid-value",
      `Cannot use ${name} before a field supplies it: give it a default`,
    );
  }

  return new RefCodec(
    new Node({
      name,
      max: 0,
      traits: SCOPED,
      read: get,
      write(w, value) {
        const held = find(w);
        if (held instanceof Deferred && held.value === FAIL) held.value = value;
        else return agree(w, name, get(w), value);
      },
      shape: {
        read(g, node) {
          const scope = g.scopes.findLast(({ groups }) => groups.has(group));
          return scope?.values[scope.groups.get(group)! + index] ??
            g.callRead(node);
        },
      },
    }),
    get,
    (cursor) => {
      const held = find(cursor);
      return held instanceof Deferred && held.value === FAIL;
    },
  );
}

/** `Ref` documents this. */
export class RefCodec<A> extends BaseCodec<A> implements Ref<A>, Current<A> {
  get: Current<A>["get"];
  /** Whether writing a value now would supply a derived field, and not check one. */
  canSupply: (w: Writer) => boolean;

  constructor(
    node: Node<A>,
    get: Current<A>["get"],
    canSupply: (w: Writer) => boolean,
  ) {
    super(node);
    this.canSupply = canSupply;
    this.get = get;
  }

  /** With `undo`, a value that is written goes back to this reference. */
  #with<B, C>(
    name: string,
    operand: B | Ref<B>,
    compute: (a: A, b: B) => C,
    undo?: (c: C, b: B) => A,
  ): Ref<C> {
    const other = current(operand);
    const get = (cursor: Cursor): C | Fail => {
      const a = this.get(cursor);
      const b = a === FAIL ? FAIL : other.get(cursor);
      return b === FAIL ? FAIL : cursor.call((a) => compute(a, b), a as A);
    };
    const node: Node<C> = new Node({
      name,
      args: operand === undefined ? [this.node] : [this.node, other.node],
      max: 0,
      read: get,
      write: (w, value) => {
        if (!undo) return agree(w, node, get(w), value);
        const b = other.get(w);
        const a = b === FAIL ? FAIL : w.call((c) => undo(c, b), value);
        return a === FAIL ? FAIL : w.write(this.node, a);
      },
      shape: {
        read: (g) => g.call(compute, g.read(this.node), g.read(other.node)),
      },
    });
    return new RefCodec(
      node,
      get,
      (w) => undo !== undefined && this.canSupply(w),
    );
  }

  plus(this: RefCodec<number>, other: number | Ref<number>): Ref<number> {
    return this.#with("plus", other, (a, b) => a + b, (c, b) => c - b);
  }

  minus(this: RefCodec<number>, other: number | Ref<number>): Ref<number> {
    return this.#with("minus", other, (a, b) => a - b, (c, b) => c + b);
  }

  times(this: RefCodec<number>, factor: number): Ref<number> {
    checkRange("a factor", factor, undefined, 1);
    return this.#with("times", factor, (a, b) => a * b, (c, b) => c / b);
  }

  override map<B>(compute: (value: A) => B): Ref<B> {
    return this.#with("map", undefined, (value) => compute(value));
  }

  combine<B, C>(other: Ref<B>, compute: (value: A, other: B) => C): Ref<C> {
    return this.#with("combine", other, compute);
  }

  override flatMap<B>(next: (value: A) => Decoder<B>): Codec<B> {
    const choose = (value: A) => nodeOf(next(value));
    return codecOf(
      new Node<B>({
        name: "flatMap",
        args: [this.node],
        traits: UNKNOWN,
        read: (r) => readChosen(r, choose, this.get(r)),
        write: (w, value) => writeChosen(w, choose, this.get(w), value),
      }),
    );
  }
}
