export { findLast, type FindLastOptions } from "./find_last.ts";
export { Lazy, lazyPointer } from "./lazy.ts";
export { pointer, type PointerOptions } from "./pointer.ts";
export { padTo, position, region } from "./region.ts";
