// What each kind of StreamDecoder does.

import {
  buildForOneValue,
  FAIL,
  Fault,
  leastBitsOf,
  type Node,
  recordOf,
} from "../../codec/_internal.ts";
import { CodecError } from "../../codec/mod.ts";
import { batchOf } from "./batch.ts";
import { WAIT } from "./input.ts";
import type { Context, Idle, Machine, Op } from "./machine.ts";

/** Recursions in a row that may pass with nothing consumed or emitted. */
const MAX_IDLE = 2 ** 21;

export function noProgress(): Fault {
  return new Fault(
    "invalid-value",
    "Cannot repeat a record that takes no bits",
  );
}

export function once(body: Node, isLenient: boolean): Op {
  const node = recordOf(body);
  return (m, task) => {
    const { input, idle } = m;
    const value = input.read(node);
    if (value === WAIT) return m.wait(task);
    if (value !== FAIL) return m.emit(value, task.context);
    const { fault } = input.r;
    if (isLenient && !fault.isFatal) return;
    // A recursive decoder ends where its input does.
    const mayEnd = !fault.isFatal && idle?.mayEnd &&
      idle.offset === input.offset;
    const outlook = mayEnd ? input.outlook(leastBitsOf(node)) : "more";
    if (outlook === "unknown") return m.wait(task);
    if (outlook === "more") throw fault.toError(input.offset);
    unwind(m, idle!.height);
  };
}

/** Whether the values may be read ahead of the operators that receive them. */
function isPassive(context: Context | undefined): boolean {
  while (context?.pipe) context = context.parent;
  return !context;
}

export function many(body: Node, isLenient: boolean): Op {
  const node = recordOf(body);
  const batch = batchOf(node);
  const least = leastBitsOf(node);
  return (m, task) => {
    const { input } = m;
    const { context } = task;
    if (isPassive(context)) {
      if (!context) m.values = input.readBatch(batch, m.values, m.room);
      else {
        const values = input.readBatch(batch, [], m.room - m.values.length);
        for (const value of values) m.emit(value, context);
      }
      if (m.values.length >= m.room) return void m.stack.push(task);
    }

    const start = input.offset;
    const before = input.outlook();
    if (before === "unknown") return m.wait(task);
    if (before === "end") return;
    const value = input.read(node);
    if (value === WAIT) return m.wait(task);
    if (value !== FAIL && input.offset > start) {
      m.stack.push(task);
      return m.emit(value, context);
    }
    const fault = value === FAIL ? input.r.fault : noProgress();
    const after = input.outlook(least);
    if (after === "unknown") return m.wait(task);
    if (after === "end") return;
    if (value !== FAIL || !isLenient || fault.isFatal) {
      throw fault.toError(start);
    }
  };
}

export function emits(values: Iterable<unknown>): Op {
  return (m, { context }) => {
    const iterator = values[Symbol.iterator]();
    m.push((m, task) => {
      const { done, value } = iterator.next();
      if (done) return;
      m.stack.push(task);
      m.emit(value, context);
    }, context);
  };
}

function skipTo(to: number, start: number, isLenient = false): Op {
  return (m, task) => {
    const { input } = m;
    if (input.skipTo(to)) return;
    if (!input.isEnded) return m.wait(task);
    if (isLenient) return;
    throw new CodecError("insufficient-bits", input.shortfall(to), {
      bitOffset: start,
    });
  };
}

/** The offset `bits` ahead, which must lie within any enclosing `isolate`. */
function ahead({ input }: Machine, bits: number): number {
  const { offset, horizon } = input;
  if (offset + bits <= horizon) return offset + bits;
  throw new CodecError(
    "insufficient-bits",
    `Cannot read ${bits} bits: only ${horizon - offset} are left`,
    { bitOffset: offset },
  );
}

export function ignore(bits: number): Op {
  return (m, { context }) =>
    m.push(skipTo(ahead(m, bits), m.input.offset), context);
}

export function isolate(bits: number, inner: Op): Op {
  return (m, { context }) => {
    const { offset, horizon } = m.input;
    const skip = skipTo(m.input.horizon = ahead(m, bits), offset);
    m.push(
      (m) => {
        m.input.horizon = horizon;
        m.push(skip, context);
      },
      context,
      horizon,
    );
    m.push(inner, context);
  };
}

/** Drops the tasks above `height`, and gives the end of the outermost `isolate` among them. */
function unwind({ input, stack }: Machine, height: number): number {
  let to = input.offset;
  while (stack.length > height) {
    const { horizon } = stack.pop()!;
    if (horizon !== undefined) [to, input.horizon] = [input.horizon, horizon];
  }
  return to;
}

export function around(
  inner: Op,
  operator: Omit<Context, "parent" | "height">,
): Op {
  const { pipe, bind, handle } = operator;
  return (m, { context }) =>
    m.push(inner, {
      parent: context,
      pipe,
      bind,
      handle,
      height: m.stack.length,
    });
}

export function concat(first: Op, second: Op): Op {
  return (m, { context }) => {
    m.push(second, context);
    m.push(first, context);
  };
}

/** Whether a recursion that would start at `offset` is getting nowhere. */
function isStuck(
  m: Machine,
  offset: number,
  first: Idle["first"],
  mayEnd: boolean,
): boolean {
  const { idle } = m;
  if (idle?.offset === offset && idle.height <= m.stack.length) {
    return first.some((part, i) => part === idle.first[i]) ||
      ++idle.count > MAX_IDLE;
  }
  m.idle = { offset, height: m.stack.length, first, mayEnd, count: 0 };
  return false;
}

export function lazy<D>(get: () => D, opOf: (decoder: D) => Op): Op {
  return (m, task) => {
    const op = opOf(buildForOneValue(get, undefined));
    if (!isStuck(m, m.input.offset, [get, op], true)) {
      return m.push(op, task.context);
    }
    const outlook = m.input.outlook(8);
    if (outlook === "unknown") return m.wait(task);
    if (outlook === "more") throw noProgress().toError(m.input.offset);
  };
}

export function handler(recover: (error: unknown) => Op): Context["handle"] {
  return (m, error, { height, parent }) => {
    const op = buildForOneValue(recover, error);
    const to = unwind(m, height);
    if (isStuck(m, to, [recover, op], false)) throw error;
    m.push(op, parent);
    m.push(skipTo(to, to, true), parent);
  };
}
