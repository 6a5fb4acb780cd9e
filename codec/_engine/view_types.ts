// Numbers that a DataView holds as they are. The closures reach these through a
// small code, which saves a polymorphic call for each field.

/** The code of an integer or float of `bits`, or 0 if a DataView has no such type. */
export function directCode(
  bits: number,
  kind: "uint" | "int" | "float",
  isLittle: boolean,
): number {
  const types = [
    "uint8",
    "int8",
    "uint16",
    "int16",
    "uint32",
    "int32",
    "float32",
    "float64",
  ];
  const type = types.indexOf(kind + bits) + 1;
  return type && type << 1 | +isLittle;
}

export function load(view: DataView, index: number, code: number): number {
  const isLittle = (code & 1) === 1;
  switch (code >> 1) {
    case 1:
      return view.getUint8(index);
    case 2:
      return view.getInt8(index);
    case 3:
      return view.getUint16(index, isLittle);
    case 4:
      return view.getInt16(index, isLittle);
    case 5:
      return view.getUint32(index, isLittle);
    case 6:
      return view.getInt32(index, isLittle);
    case 7:
      return view.getFloat32(index, isLittle);
    default:
      return view.getFloat64(index, isLittle);
  }
}

/** False if the value may not fit. The caller then takes the way that can say why. */
export function store(
  view: DataView,
  index: number,
  code: number,
  value: unknown,
): boolean {
  if (typeof value !== "number") return false;
  const isLittle = (code & 1) === 1;
  switch (code >> 1) {
    case 1:
    case 2:
      view.setInt8(index, value);
      return (code < 4 ? value & 255 : value << 24 >> 24) === value;
    case 3:
    case 4:
      view.setInt16(index, value, isLittle);
      return (code < 8 ? value & 65535 : value << 16 >> 16) === value;
    case 5:
    case 6:
      view.setInt32(index, value, isLittle);
      return (code < 12 ? value >>> 0 : value | 0) === value;
    case 7:
      view.setFloat32(index, value, isLittle);
      return Math.abs(value) < 1e38;
    default:
      view.setFloat64(index, value, isLittle);
      return true;
  }
}
