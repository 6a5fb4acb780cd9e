export type { Precompiled, PrecompiledMiss } from "./_lookup.ts";
export { precompile } from "./precompile.ts";
