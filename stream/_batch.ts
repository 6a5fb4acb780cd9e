import { FAIL } from "../codec/_fault.ts";
import { Node } from "../codec/_node.ts";
import { specialisable } from "../codec/_specialise/policy.ts";

/**
 * Reads `record` into `r.batch` for as long as that goes well, in one specialised
 * loop. Whatever stops it is left for the record-by-record path to deal with.
 */
export function batchOf(record: Node): Node {
  return specialisable(
    new Node({
      name: "batch",
      read(r) {
        const { batch } = r;
        const { values, room } = batch;
        while (values.length < room && r.pos < r.end) {
          r.empties = 0;
          const value = r.read(record);
          if (value === FAIL || r.pos === batch.pos) break;
          values.push(value);
          batch.pos = r.pos;
        }
        return values;
      },
      write() {},
      shape: {
        read(g) {
          g.line(
            "const{batch}=c,{values,room}=batch;" +
              "while(values.length<room&&p<end){c.empties=0",
          );
          const value = g.read(record);
          g.line(`if(p===batch.pos)break;values.push(${value});batch.pos=p}`);
          return "values";
        },
      },
    }),
  );
}
