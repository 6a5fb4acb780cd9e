// Reads records, and after damage searches for the next.

import {
  FAIL,
  leastBitsOf,
  Node,
  OPEN,
  recordOf,
} from "../../../codec/_internal.ts";
import type { CodecError } from "../../../codec/mod.ts";
import { WAIT } from "../input.ts";
import type { Op } from "../machine.ts";
import { noProgress } from "./records.ts";

/** What a follower gives where the stream is over. */
const END = /* @__PURE__ */ Symbol("end");

/** `record`, if `sync` is here. */
function synced(record: Node, sync: Node): Node {
  return new Node({
    name: "synced",
    read(r) {
      const start = r.pos;
      if (r.read(sync) === FAIL) return FAIL;
      r.pos = start;
      return r.read(record);
    },
    write() {},
  });
}

/** One of the records that confirm a find, or END. */
function followerOf(record: Node): Node {
  const least = leastBitsOf(record);
  return new Node({
    name: "follower",
    read(r) {
      const value = r.readOrRewind(record);
      const { fault } = r;
      if (value !== FAIL || fault.isFatal) return value;
      const isAtEnd = r.isAtEnd(least);
      if (isAtEnd === FAIL) return FAIL;
      if (isAtEnd) return END;
      if (!r.isFinal || fault.kind !== "insufficient-bits") return FAIL;
      // A record that more input might have completed says nothing against the find.
      r.open(r.end, OPEN);
      const isCut = r.read(record) === FAIL && r.fault.kind === "starved";
      return isCut ? END : r.raise(fault);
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
  const candidate = sync ? synced(record, recordOf(sync)) : record;
  const follower = followerOf(record);
  const least = leastBitsOf(record);

  return (m, { context }) => {
    const { input } = m;
    /** Where the damage starts, and why. */
    let damage: { bitOffset: number; error: CodecError };
    /** Where the search is. */
    let place = 0;
    /** How many records in a row have decoded from there, and where they end. */
    let found = 0;
    let foundEnd = 0;

    function moveOn(from: number): void {
      const { fault } = input.r;
      // A size past the limit is damage, but a fault in the user's code is not.
      if (fault.kind === "callback-failed") throw fault.toError(from);
      place = Math.min(from + step, input.horizon);
      found = 0;
      foundEnd = place;
    }

    const readRecord: Op = (m, task) => {
      const start = input.offset;
      const outlook = input.outlook(least);
      if (outlook === "unknown") return m.wait(task);
      if (outlook === "end") return;

      const value = input.read(record, true);
      if (value === WAIT) return m.wait(task);
      m.resumeLater(task);
      if (value === FAIL) {
        moveOn(start);
        damage = { bitOffset: start, error: input.r.fault.toError(start) };
        return m.push(search, context);
      }
      if (input.offset === start) throw noProgress().toError(start);
      m.emit({ kind: "right", value }, context);
    };

    // It only looks ahead, so that whoever stops at the report has lost no record.
    const search: Op = (m, task) => {
      while (found <= confirm) {
        if (!input.skipTo(place) && !input.isEnded) return m.wait(task);
        const outlook = input.outlook(least);
        if (outlook === "unknown") return m.wait(task);
        if (outlook === "end") break;

        const node = found === 0 ? candidate : follower;
        const value = input.read(node, true, foundEnd);
        if (value === WAIT) return m.wait(task);
        if (value === FAIL) {
          moveOn(place);
          continue;
        }
        found++;
        foundEnd = input.offset;
        input.skipTo(place);
        if (value === END) break;
      }
      const bitLength = input.offset - damage.bitOffset;
      m.emit({ kind: "left", value: { ...damage, bitLength } }, context);
    };

    m.push(readRecord, context);
  };
}
