// The decoders that read nothing themselves.

import type { Op, Operator } from "../machine.ts";

export function emits(values: Iterable<unknown>): Op {
  return (m, { context }) => {
    const iterator = values[Symbol.iterator]();
    m.push((m, task) => {
      const { done, value } = iterator.next();
      if (done) return;
      m.resumeLater(task);
      m.emit(value, context);
    }, context);
  };
}

export function around(inner: Op, { pipe, bind, handle }: Operator): Op {
  return (m, { context }) =>
    m.push(inner, {
      parent: context,
      pipe,
      bind,
      handle,
      isHandled: handle !== undefined || context?.isHandled === true,
      height: m.stack.length,
    });
}

export function concat(first: Op, second: Op): Op {
  return (m, { context }) => {
    m.push(second, context);
    m.push(first, context);
  };
}
