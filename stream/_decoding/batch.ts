import { FAIL, Node, specialisable } from "../../codec/_internal.ts";

/**
 * Reads `record` into `r.batch` for as long as that goes well, in one specialised
 * loop. Whatever stops it is left for the record-by-record path to deal with.
 */
export function batchOf(record: Node): Node {
  const least = record.min || 1;
  return specialisable(
    new Node({
      name: "batch",

      min: record.min,
      max: record.max,
      read(r) {
        const { batch } = r;
        const { values, room } = batch;
        while (batch.count < room && r.pos + least <= r.end) {
          const value = r.attempt(record);
          if (value === FAIL || r.pos === batch.pos) break;
          values[batch.count++] = value;
          batch.pos = r.pos;
        }
        return values;
      },
      write() {},
      shape: {
        read(g) {
          g.line(
            "const{batch}=c,{values,room}=batch;let{count,pos}=batch;" +
              `try{while(count<room&&p+${least}<=end){`,
          );
          const value = g.read(record);
          g.line(`if(p===pos)break;values[count++]=${value};pos=p`);
          g.line("}}finally{batch.count=count;batch.pos=pos}");
          return "values";
        },
      },
    }),
  );
}
