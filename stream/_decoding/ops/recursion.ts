// The decoders that a function gives while the stream runs. They may recurse, and so
// must be kept from going round for ever.

import { buildForOneValue } from "../../../codec/_internal.ts";
import type { Idle, Machine, Op, Operator } from "../machine.ts";
import { noProgress } from "./records.ts";
import { skipTo } from "./spans.ts";

/** Recursions in a row that may pass with nothing consumed or emitted. */
const MAX_IDLE = 2 ** 21;

/** Notes a recursion that is about to start, and says whether it is getting nowhere. */
function isStuck(m: Machine, round: Omit<Idle, "height" | "count">): boolean {
  const { idle } = m;
  const height = m.stack.length;
  if (idle?.offset !== round.offset || idle.height > height) {
    const { offset, source, op, mayEnd } = round;
    m.idle = { offset, source, op, mayEnd, height, count: 0 };
    return false;
  }
  if (round.source === idle.source || round.op === idle.op) return true;
  return ++idle.count > MAX_IDLE;
}

export function lazy<D>(
  get: () => D,
  opOf: (decoder: D) => Op,
  mayEnd: boolean,
): Op {
  return (m, task) => {
    const { offset } = m.input;
    const op = opOf(buildForOneValue(get, undefined));
    if (!isStuck(m, { offset, source: get, op, mayEnd })) {
      return m.push(op, task.context);
    }
    const outlook = m.input.outlook(8);
    if (outlook === "unknown") return m.wait(task);
    if (outlook === "more") throw noProgress().toError(offset);
  };
}

export function handler(recover: (error: unknown) => Op): Operator["handle"] {
  return (m, error, { height, parent }) => {
    const op = buildForOneValue(recover, error);
    const offset = m.unwind(height);
    if (isStuck(m, { offset, source: recover, op, mayEnd: false })) throw error;
    m.push(op, parent);
    m.push(skipTo(offset), parent);
  };
}
