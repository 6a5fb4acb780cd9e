export * from "./ref.ts";
export {
  type Derived,
  derived,
  type DerivedValues,
  type Fields,
  type Struct,
  struct,
  type StructValue,
} from "./struct.ts";
export * from "./tuple.ts";
