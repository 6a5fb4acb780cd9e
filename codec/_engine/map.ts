// Nodes that convert a value, or choose the next codec from it.

import { show } from "../../bits/_internal.ts";
import { mapShape } from "../_specialise/map.ts";
import { briefly } from "../_specialise/policy.ts";
import type { Attempt } from "../types.ts";
import type { Cursor } from "./cursor.ts";
import { FAIL, type Fail, Fault, faultOf } from "./fault.ts";
import { Node, UNKNOWN, wrapping } from "./node.ts";
import type { Reader } from "./reader.ts";
import type { Writer } from "./writer.ts";

export type Convert<A, B> = (value: A) => B | Fault;

export function same<A>(value: A): A {
  return value;
}

export function invalid(reason: string): Fault {
  return new Fault("invalid-value", reason);
}

export function noDecode(): Fault {
  return new Fault("unsupported", "Cannot decode: the codec only encodes");
}

export function noEncode(): Fault {
  return new Fault("unsupported", "Cannot encode: the codec only decodes");
}

export function attempting<A, B>(f: (value: A) => Attempt<B>): Convert<A, B> {
  return (value) => {
    const result = f(value);
    return result.ok ? result.value : faultOf(result.error, "invalid-value");
  };
}

export function partial<A, B>(f: (value: A) => B | undefined): Convert<A, B> {
  return (value) => {
    const result = f(value);
    return result === undefined ? rejected(value) : result;
  };
}

export function testing<A>(
  test: (value: A) => boolean,
  expected?: string,
): Convert<A, A> {
  return (value) => test(value) ? value : rejected(value, expected);
}

function rejected(value: unknown, expected?: string): Fault {
  const why = expected ? `expected ${expected}` : "the codec does not cover it";
  return invalid(
    `Cannot accept ${
      Object(value) === value ? "the value" : show(value)
    }: ${why}`,
  );
}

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
  const keys = Object.keys(x);
  return isComparable(x) && isComparable(y) &&
    Array.isArray(x) === Array.isArray(y) &&
    keys.length === Object.keys(y).length &&
    keys.every((key) => isEqual(x[key], y[key]));
}

export function mapped<A, B>(
  inner: Node<A>,
  decode: Convert<A, B>,
  encode: Convert<B, A>,
  isUnit = false,
): Node<B> {
  return wrapping<A, B>(inner, "map", {
    isUnit,
    read(r) {
      const value = r.read(inner);
      return value === FAIL ? FAIL : r.call(decode, value);
    },
    write(w, value) {
      const raw = w.call(encode, value);
      return raw === FAIL ? FAIL : w.write(inner, raw);
    },
    shape: mapShape(inner, decode, encode),
  });
}

function choose<A, B>(
  cursor: Cursor,
  next: (value: A) => Node<B>,
  value: A,
): Node<B> | Fail {
  return cursor.descend() ?? cursor.call(() => briefly(next, value), value);
}

export function readChosen<A, B>(
  r: Reader,
  next: (value: A) => Node<B>,
  first: A | Fail,
): B | Fail {
  const node = first === FAIL ? FAIL : choose(r, next, first);
  if (node === FAIL) return FAIL;
  const value = r.read(node);
  r.depth--;
  return value;
}

export function writeChosen<A, B>(
  w: Writer,
  next: (value: A) => Node<B>,
  first: A | Fail,
  value: B,
): Fail | void {
  const node = first === FAIL ? FAIL : choose(w, next, first);
  if (node === FAIL || w.write(node, value)) return FAIL;
  w.depth--;
}

/** `head`, and then the node that its value chooses, as a pair. */
export function chained<A, B>(
  head: Node<A>,
  next: (value: A) => Node<B>,
): Node<[A, B]> {
  return new Node<[A, B]>({
    name: "flatZip",
    args: [head],
    min: head.min,
    traits: UNKNOWN,
    read(r) {
      const first = r.read(head);
      const second = readChosen(r, next, first);
      return second === FAIL ? FAIL : [first as A, second];
    },
    write: (w, pair) =>
      Array.isArray(pair) && pair.length === 2
        ? w.write(head, pair[0]) ?? writeChosen(w, next, pair[0], pair[1])
        : w.refuse(pair, "a pair", "expected an array of 2"),
  });
}
