import { specialisable } from "../_specialise/policy.ts";
import { FAIL } from "./fault.ts";
import { Node } from "./node.ts";

const batches = /* @__PURE__ */ new WeakMap<Node, Node>();

/**
 * Reads `record` into `r.batch` for as long as that goes well, in one specialised
 * loop. Whatever stops it is left for the record-by-record path to deal with.
 */
export function batchOf(record: Node): Node {
  // Remembered, so that a decoder built for each request generates no code.
  let batch = batches.get(record);
  if (!batch) {
    batch = build(record);
    batches.set(record, batch);
  }
  return batch;
}

function build(record: Node): Node {
  const least = Math.max(record.min, 1);
  return specialisable(
    new Node({
      name: "batch",
      min: record.min,
      max: record.max,
      read(r) {
        const { batch } = r;
        const { values, room } = batch;
        while (batch.count < room && r.has(least)) {
          const value = r.readOrRewind(record);
          if (value === FAIL || r.pos === batch.pos) break;
          values[batch.count++] = value;
          batch.pos = r.pos;
        }
        return values;
      },
      write() {},
      shape: {
        read(g) {
          const batch = g.const("batch", "cursor.batch");
          const values = g.const("values", `${batch}.values`);
          const room = g.const("room", `${batch}.room`);
          const count = g.let("count", `${batch}.count`);
          const last = g.let("last", `${batch}.pos`);
          g.tryFinally(() => {
            g.while(`${count} < ${room} && pos + ${least} <= end`, () => {
              const value = g.read(record);
              g.if(`pos === ${last}`, () => g.statement("break"));
              g.assign(`${values}[${count}++]`, value);
              g.assign(last, "pos");
            });
          }, () => {
            g.assign(`${batch}.count`, count);
            g.assign(`${batch}.pos`, last);
          });
          return values;
        },
      },
    }),
  );
}
