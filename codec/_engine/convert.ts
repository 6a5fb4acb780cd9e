// Nodes that convert a value, as `xmap` does.

import { show } from "../../bits/_internal.ts";
import type { Attempt } from "../types.ts";
import { judgedWhole } from "./claims.ts";
import { FAIL, Fault, faultOf, type Reason, UNFETCHED } from "./fault.ts";
import { type Node, wrapping } from "./node.ts";

export type Convert<A, B> = (value: A) => B | Fault;

export function same<A>(value: A): A {
  return value;
}

export function invalid(reason: Reason): Fault {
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
  return invalid(() => {
    const what = Object(value) === value ? "the value" : show(value);
    return `Cannot accept ${what}: ${why}`;
  });
}

export function mapped<A, B>(
  inner: Node<A>,
  decode: Convert<A, B>,
  encode: Convert<B, A>,
  isUnit = false,
): Node<B> {
  return judgedWhole(wrapping<A, B>(inner, "map", {
    isUnit,
    read(r) {
      const value = r.read(inner);
      if (value === FAIL) return FAIL;
      if (value === UNFETCHED) return value as never;
      return r.call(decode, value);
    },
    write(w, value) {
      const raw = w.call(encode, value);
      return raw === FAIL ? FAIL : w.write(inner, raw);
    },
    shape: {
      read: (g) => g.call(decode, g.read(inner)),
      write: (g, value) => g.write(inner, g.call(encode, value)),
      isOrderFree: true,
    },
  }));
}
