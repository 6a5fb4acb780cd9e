// What the other features may use of this one's insides.

export type { Either } from "../codec/mod.ts";
export { pullStream } from "./_pull_stream.ts";
export { flushAndThrow } from "./_pulling/stage.ts";
