export { cStruct, type CStructOptions } from "./c_struct.ts";
export { lsbFields } from "./lsb_fields.ts";
export * from "./ref.ts";
export {
  type Derived,
  derived,
  type DerivedValues,
  type Fields,
  type Struct,
  struct,
  structOf,
  type StructValue,
} from "./struct.ts";
export * from "./tuple.ts";
