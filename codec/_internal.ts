// What the other features may use of this one's insides.

export { batchOf } from "./_engine/batch.ts";
export { putInput, putZeros } from "./_engine/bulk.ts";
export { codecOf, nodeOf } from "./_engine/codec.ts";
export { noEncode } from "./_engine/convert.ts";
export { limitOf, MAX_DEPTH } from "./_engine/cursor.ts";
export { FAIL, type Fail, Fault } from "./_engine/fault.ts";
export { GREEDY, leastBitsOf, Node } from "./_engine/node.ts";
export { type Observer, Reader, type Tally } from "./_engine/reader.ts";
export { recordOf } from "./_engine/region.ts";
export { overflowed, writeRoot } from "./_engine/run.ts";
export { type Edge, HARD, OPEN, PADDED } from "./_engine/window.ts";
export { Writer } from "./_engine/writer.ts";
export { buildForOneValue } from "./_specialise/policy.ts";
export { UNFETCHED } from "./_engine/fault.ts";
export { PLACED } from "./_engine/node.ts";
export { PagedInput, type PageStore } from "./offsets/_paged.ts";
