// What the other features may use of this one's insides.

export { pullStream } from "./_pull_stream.ts";
