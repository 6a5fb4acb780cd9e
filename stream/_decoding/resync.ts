import { FAIL, leastBitsOf, Node, recordOf } from "../../codec/_internal.ts";
import type { CodecError } from "../../codec/mod.ts";
import { WAIT } from "./input.ts";
import type { Op } from "./machine.ts";
import { noProgress } from "./ops.ts";

/** `record`, if `sync` is here and `confirm` more records, or the end, follow it. */
function candidate(
  record: Node,
  sync: Node | undefined,
  confirm: number,
): Node {
  return new Node({
    name: "candidate",
    read(r) {
      const start = r.pos;
      if (sync && r.read(sync) === FAIL) return FAIL;
      r.pos = start;
      const value = r.read(record);
      const end = r.pos;
      for (let i = 0; value !== FAIL && i < confirm; i++) {
        const isAtEnd = r.isAtEnd(1);
        if (isAtEnd === FAIL) return FAIL;
        if (isAtEnd) break;
        if (r.readOrRewind(record) !== FAIL) continue;
        // A stream that is cut short says nothing against this record.
        const isEnd = r.isFinal;
        if (isEnd && r.fault.kind === "insufficient-bits") break;
        return FAIL;
      }
      r.pos = end;
      return value;
    },
    write() {},
  });
}

export function resync(
  body: Node,
  sync: Node | undefined,
  confirm: number,
  step: number,
): Op {
  const record = recordOf(body);
  const search = candidate(record, sync && recordOf(sync), confirm);
  const least = leastBitsOf(record);

  return (m, { context }) => {
    const { input } = m;
    let damage: { bitOffset: number; error: CodecError } | undefined;
    /** Where to try next. */
    let next = 0;

    /** Reports the damage that ends at `end`, and then goes on with `after`. */
    function report(end: number, after?: Op): void {
      const value = { ...damage!, bitLength: end - damage!.bitOffset };
      damage = undefined;
      if (after) m.push(after, context);
      m.emit({ kind: "left", value }, context);
    }

    m.push((m, task) => {
      if (damage && !input.skipTo(next) && !input.isEnded) return m.wait(task);
      const start = input.offset;
      const outlook = input.outlook(least);
      if (outlook === "unknown") return m.wait(task);
      if (outlook === "end") return damage && report(start);

      const value = input.read(damage ? search : record);
      if (value === WAIT) return m.wait(task);
      m.stack.push(task);
      if (value === FAIL) {
        const { fault } = input.r;
        // A size past the limit is damage, but a fault in the user's code is not.
        if (fault.kind === "callback-failed") throw fault.toError(start);
        damage ??= { bitOffset: start, error: fault.toError(start) };
        next = Math.min(start + step, input.horizon);
        return;
      }
      if (input.offset === start) throw noProgress().toError(start);
      const emit: Op = () => m.emit({ kind: "right", value }, context);
      if (damage) report(start, emit);
      else emit(m, task);
    }, context);
  };
}
