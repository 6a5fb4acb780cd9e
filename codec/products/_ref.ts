import { checkRange, show } from "../../bits/_internal.ts";
import { readChosen, writeChosen } from "../_engine/chosen.ts";
import { BaseCodec, codecOf, nodeOf } from "../_engine/codec.ts";
import type { Cursor } from "../_engine/cursor.ts";
import { isEqual } from "../_engine/equal.ts";
import { FAIL, type Fail, type Key } from "../_engine/fault.ts";
import { Node, SCOPED, UNKNOWN } from "../_engine/node.ts";
import { Deferred, lookUp } from "../_engine/scope.ts";
import type { Writer } from "../_engine/writer.ts";
import type { Generator } from "../_specialise/generator.ts";
import type { Codec, Decoder } from "../types.ts";
import { provided } from "../values/provide.ts";
import {
  APPLY,
  disagree,
  emitAgree,
  emitGuarded,
  fieldShape,
  notNumber,
  type Operator,
  unsupplied,
} from "./_ref_shape.ts";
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

export function agree(
  w: Writer,
  name: unknown,
  held: unknown,
  value: unknown,
): Fail | void {
  if (held === FAIL) return FAIL;
  if (!isEqual(held, value)) return disagree(w, name, held, value);
}

/** A reference to the field `index` places into `group`. */
export function fieldRef(
  group: object,
  index: number,
  key: Key,
): RefCodec<unknown> {
  /** The field, if it is derived and has no value yet. */
  function vacancy(cursor: Cursor): Deferred | undefined {
    const held = lookUp(cursor.scope, group, index);
    return held instanceof Deferred && held.value === FAIL ? held : undefined;
  }

  function get(cursor: Cursor): unknown {
    const held = lookUp(cursor.scope, group, index);
    if (held === FAIL) {
      return cursor.invalid(
        `Cannot find ${node}: it is used outside its struct`,
      );
    }
    if (!(held instanceof Deferred)) return held;
    const value = held.decide();
    return value === FAIL ? unsupplied(cursor, node) : value;
  }

  const node: Node = new Node({
    name: `$${key}`,
    max: 0,
    traits: SCOPED,
    shape: fieldShape(group, index),
    read: get,
    write(w, value) {
      const deferred = vacancy(w);
      if (deferred) deferred.value = value;
      else return agree(w, node, get(w), value);
    },
  });
  const ref = new RefCodec(node, get, (w) => vacancy(w) !== undefined);
  ref.vacancy = vacancy;
  return ref;
}

function pairing<A, B, C>(
  first: Current<A>,
  second: Current<B>,
  compute: (a: A, b: B) => C,
): Current<C>["get"] {
  return (cursor) => {
    const a = first.get(cursor);
    if (a === FAIL) return FAIL;
    const b = second.get(cursor);
    if (b === FAIL) return FAIL;
    return cursor.call((a) => compute(a, b), a);
  };
}

/** `Ref` documents this. */
export class RefCodec<A> extends BaseCodec<A> implements Ref<A>, Current<A> {
  get: Current<A>["get"];
  /** Whether writing a value now would supply a derived field, and not check one. */
  canSupply: (w: Writer) => boolean;
  /** For a reference to a field itself: that field, while it can be supplied. */
  vacancy: ((w: Writer) => Deferred | undefined) | undefined;

  constructor(
    node: Node<A>,
    get: Current<A>["get"],
    canSupply: (w: Writer) => boolean,
  ) {
    super(node);
    this.canSupply = canSupply;
    this.get = get;
  }

  /** Descriptions and messages use `toString`, which still names it. */
  [Symbol.toPrimitive](): never {
    throw new TypeError(
      `Cannot use ${this.node} as a number or a string: a Ref has no value while the codec is built. Write ref.plus(1), ref.times(8) or ref.map((value) => …)`,
    );
  }

  /** The value of `compute`, which can be checked but supplies nothing. */
  #computed<B, C>(
    name: string,
    operand: B | Ref<B>,
    compute: (a: A, b: B) => C,
  ): Ref<C> {
    const other = current(operand);
    const get = pairing(this, other, compute);
    const emit = (g: Generator) =>
      g.call(compute, g.read(this.node), g.read(other.node));
    const node: Node<C> = new Node({
      name,
      args: operand === undefined ? [this.node] : [this.node, other.node],
      max: 0,
      read: get,
      write: (w, value) => agree(w, node, get(w), value),
      shape: {
        isOrderFree: true,
        read: emit,
        write: (g, value, node) => emitAgree(g, node, emit(g), value),
      },
    });
    return new RefCodec(node, get, () => false);
  }

  /** A value that is written goes back to this reference, through `inverse`. */
  #arithmetic(
    this: RefCodec<number>,
    name: string,
    operand: number | Ref<number>,
    operator: Operator,
    inverse: Operator,
  ): Ref<number> {
    const other = current(operand);
    const get = pairing(this, other, APPLY[operator]);
    const node: Node<number> = new Node({
      name,
      args: [this.node, other.node],
      max: 0,
      read: get,
      write: (w, value) => {
        const b = other.get(w);
        if (b === FAIL) return FAIL;
        if (typeof value !== typeof b) return notNumber(w, node, value);
        const a = w.call((c) => APPLY[inverse](c, b), value);
        return a === FAIL ? FAIL : w.write(this.node, a);
      },
      shape: {
        isOrderFree: true,
        read: (g) =>
          emitGuarded(
            g,
            `${g.read(this.node)} ${operator} ${g.read(other.node)}`,
          ),
        write: (g, value) => {
          const b = g.read(other.node);
          const args = `cursor, ${g.constant(node, "node")}, ${value}`;
          g.failIf(
            `typeof ${value} !== typeof ${b}`,
            `${g.constant(notNumber, "notNumber")}(${args})`,
          );
          const undone = `${value} ${inverse} ${b}`;
          const a = typeof operand === "number"
            ? g.const("number", undone)
            : emitGuarded(g, undone);
          g.write(this.node, a);
        },
      },
    });
    return new RefCodec(node, get, (w) => this.canSupply(w));
  }

  plus(this: RefCodec<number>, other: number | Ref<number>): Ref<number> {
    return this.#arithmetic("plus", other, "+", "-");
  }

  minus(this: RefCodec<number>, other: number | Ref<number>): Ref<number> {
    return this.#arithmetic("minus", other, "-", "+");
  }

  times(this: RefCodec<number>, factor: number): Ref<number> {
    checkRange("a factor", factor, undefined, 1);
    return this.#arithmetic("times", factor, "*", "/");
  }

  override map<B>(compute: (value: A) => B): Ref<B> {
    return this.#computed("map", undefined, (value) => compute(value));
  }

  combine<B, C>(other: Ref<B>, compute: (value: A, other: B) => C): Ref<C> {
    return this.#computed("combine", other, compute);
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
