// The decoders that read records with a codec.

import {
  batchOf,
  FAIL,
  Fault,
  leastBitsOf,
  type Node,
  recordOf,
} from "../../../codec/_internal.ts";
import { WAIT } from "../input.ts";
import type { Context, Machine, Op } from "../machine.ts";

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
    const value = input.read(node, isLenient || isHandled(task.context));
    if (value === WAIT) return m.wait(task);
    if (value !== FAIL) return m.emit(value, task.context);

    const { fault } = input.r;
    if (isLenient && !fault.isFatal) return;
    // A recursive decoder ends where its input does.
    if (!fault.isFatal && idle?.mayEnd && idle.offset === input.offset) {
      const outlook = input.outlook(leastBitsOf(node));
      if (outlook === "unknown") return m.wait(task);
      if (outlook === "end") return void m.unwind(idle.height);
    }
    throw fault.toError(input.offset);
  };
}

export function many(body: Node, isLenient: boolean): Op {
  const node = recordOf(body);
  const batch = batchOf(node);
  const least = leastBitsOf(node);
  return (m, task) => {
    const { input } = m;
    const { context } = task;
    if (isPassive(context)) {
      emitBatch(m, batch, context);
      if (m.values.length >= m.room) return m.resumeLater(task);
    }

    const start = input.offset;
    const before = input.outlook();
    if (before === "unknown") return m.wait(task);
    if (before === "end") return;
    const value = input.read(node, isLenient || isHandled(context));
    if (value === WAIT) return m.wait(task);
    if (value !== FAIL && input.offset > start) {
      m.resumeLater(task);
      return m.emit(value, context);
    }

    // What does not make a record may be padding.
    const fault = value === FAIL ? input.r.fault : noProgress();
    const after = input.outlook(least);
    if (after === "unknown") return m.wait(task);
    if (after === "end") return;
    if (value === FAIL && isLenient && !fault.isFatal) return;
    throw fault.toError(start);
  };
}

/** Emits the records that are all here, as many as there is room for. */
function emitBatch(
  m: Machine,
  batch: Node,
  context: Context | undefined,
): void {
  if (context === undefined) {
    m.values = m.input.readBatch(batch, m.values, m.room);
    return;
  }
  const values = m.input.readBatch(batch, [], m.room - m.values.length);
  for (const value of values) m.emit(value, context);
}

/** Whether the values may be read ahead of the operators that receive them. */
function isPassive(context: Context | undefined): boolean {
  while (context?.pipe) context = context.parent;
  return context === undefined;
}

function isHandled(context: Context | undefined): boolean {
  return context?.isHandled ?? false;
}
