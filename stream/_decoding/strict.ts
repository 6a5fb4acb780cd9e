import { FAIL, GREEDY, Node, noEncode } from "../../codec/_internal.ts";
import { CodecError } from "../../codec/mod.ts";
import { decodeSync } from "./iterate.ts";
import { Machine, type Op } from "./machine.ts";

/** Runs `op` on the rest of a reader's input, and gathers its values. */
export function strict<A>(op: Op): Node<A[]> {
  return new Node<A[]>({
    name: "strict",
    traits: GREEDY,
    write: (w) => w.raise(noEncode()),
    read(r) {
      const data = r.restInBytes();
      if (data === FAIL) return FAIL;
      if (r.descend()) return FAIL;
      const m = new Machine(op, Infinity, {
        maxRecordBytes: Infinity,
        maxDepth: r.maxDepth - r.depth + 1,
        maxEmptyElements: r.maxEmpty,
        maxRereadBytes: r.maxRereadBytes,
      });
      m.input.isPadded = data < r.left;
      const start = r.pos;
      const input = [r.takeBits(r.left)].values();
      const values: A[] = [];
      try {
        for (const value of decodeSync<A>(m, input)) {
          // The values are held together, so they share the limit.
          if (r.countEmpty(m.input.empties)) return FAIL;
          m.input.empties = 0;
          values.push(value);
        }
      } catch (error) {
        r.threw(error);
        if (error instanceof CodecError) {
          r.fault.offset = start + r.origin + error.bitOffset;
        }
        return FAIL;
      }
      r.pos = start + m.input.offset;
      r.ascend();
      return values;
    },
  });
}
