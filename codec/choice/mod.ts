export * from "./choice.ts";
export * from "./discriminated.ts";
export * from "./lazily.ts";
export * from "./lookahead.ts";
export * from "./mapped_enum.ts";
export { match, type MatchBody, type MatchCase } from "./match.ts";
export * from "./optional.ts";
export * from "./range.ts";
export {
  type Framing,
  union,
  type UnionCases,
  type UnionValue,
} from "./union.ts";
