// What the other features may use of this one's insides.

export { nodeOf } from "./_engine/codec.ts";
export { limitOf, MAX_DEPTH } from "./_engine/cursor.ts";
export { FAIL, type Fail, Fault } from "./_engine/fault.ts";
export { noEncode } from "./_engine/map.ts";
export { GREEDY, leastOf, Node } from "./_engine/node.ts";
export {
  countEmpty,
  HARD,
  type Observer,
  OPEN,
  PADDED,
  Reader,
} from "./_engine/reader.ts";
export { overflowed, writeRoot } from "./_engine/run.ts";
export { Writer } from "./_engine/writer.ts";
export { briefly, specialisable } from "./_specialise/policy.ts";
export { codecOf } from "./_engine/codec.ts";
