// Numbers that a DataView holds as they are. The closures reach these through a
// small code, which saves a polymorphic call for each field.

// An enum, since only literal cases make a jump table.
const enum Type {
  uint8 = 1,
  int8,
  uint16,
  int16,
  uint32,
  int32,
  float32,
  float64,
}

const TYPES: Record<string, Type | undefined> = {
  uint8: Type.uint8,
  int8: Type.int8,
  uint16: Type.uint16,
  int16: Type.int16,
  uint32: Type.uint32,
  int32: Type.int32,
  float32: Type.float32,
  float64: Type.float64,
};

/** The low bit of a code. The rest is its `Type`. */
const LITTLE = 1;

/** The code of an integer or float of `bits`, or 0 if a DataView has no such type. */
export function viewCodeOf(
  bits: number,
  kind: "uint" | "int" | "float",
  isLittle: boolean,
): number {
  const type = TYPES[kind + bits];
  if (type === undefined) return 0;
  return (type << 1) | (isLittle ? LITTLE : 0);
}

export function load(view: DataView, index: number, code: number): number {
  const isLittle = (code & LITTLE) === LITTLE;
  switch (code >> 1) {
    case Type.uint8:
      return view.getUint8(index);
    case Type.int8:
      return view.getInt8(index);
    case Type.uint16:
      return view.getUint16(index, isLittle);
    case Type.int16:
      return view.getInt16(index, isLittle);
    case Type.uint32:
      return view.getUint32(index, isLittle);
    case Type.int32:
      return view.getInt32(index, isLittle);
    case Type.float32:
      return view.getFloat32(index, isLittle);
    default:
      return view.getFloat64(index, isLittle);
  }
}

/** False if the value may not fit, or is NaN. The node's own `write` then deals with it. */
export function store(
  view: DataView,
  index: number,
  code: number,
  value: unknown,
): boolean {
  if (typeof value !== "number") return false;
  const isLittle = (code & LITTLE) === LITTLE;
  switch (code >> 1) {
    case Type.uint8:
      view.setUint8(index, value);
      return (value & 0xff) === value;
    case Type.int8:
      view.setInt8(index, value);
      return (value << 24) >> 24 === value;
    case Type.uint16:
      view.setUint16(index, value, isLittle);
      return (value & 0xffff) === value;
    case Type.int16:
      view.setInt16(index, value, isLittle);
      return (value << 16) >> 16 === value;
    case Type.uint32:
      view.setUint32(index, value, isLittle);
      return value >>> 0 === value;
    case Type.int32:
      view.setInt32(index, value, isLittle);
      return (value | 0) === value;
    case Type.float32:
      view.setFloat32(index, value, isLittle);
      return Math.abs(value) < 1e38;
    default:
      view.setFloat64(index, value, isLittle);
      return !Number.isNaN(value);
  }
}
