// What each kind of StreamDecoder does.

export { around, concat, emits } from "./compose.ts";
export { many, once } from "./records.ts";
export { handler, lazy } from "./recursion.ts";
export { resync } from "./resync.ts";
export { bytes, ignore, isolate } from "./spans.ts";
