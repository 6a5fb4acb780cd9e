// How C aligns the type that a codec stands for.

import { Node } from "../_engine/node.ts";

/** The alignment of each `cStruct`. */
export const structAlignments: WeakMap<Node, number> =
  /* @__PURE__ */ new WeakMap();

/** Numbers, and bit fields in a storage unit. Each is aligned to its size. */
const SCALAR = /^(u?(big)?int|float|bool|lsbFirst)/;
const SCALAR_SIZES = [1, 2, 4, 8, 16];
/** Arrays of `char`. */
const BYTES = /^(bytes|bits|ignore|utf8|ascii|latin1)$/;
/** Arrays of wider units, whose names give the width in bits. */
const UNITS = /^(?:utf(16)L?|[A-Za-z]+(\d+)(?:Clamped)?Array)$/;

function childrenOf(node: Node): Node[] {
  const all = [...node.args ?? [], ...node.hidden?.() ?? []];
  return all.filter((child) => child instanceof Node);
}

/** In bytes, or `undefined` if C has more than one type of that form, or none. */
export function alignmentOf(node: Node): number | undefined {
  const { name } = node;
  const size = node.min / 8;
  if (structAlignments.has(node)) return structAlignments.get(node);
  if (size === 1 || BYTES.test(name)) return 1;
  if (SCALAR.test(name)) return SCALAR_SIZES.includes(size) ? size : undefined;
  const units = UNITS.exec(name);
  if (units) return Number(units[1] ?? units[2]) / 8;

  const children = childrenOf(node);
  if (name === "arrayOfN" || name === "paddedString") {
    return alignmentOf(children[1]);
  }
  if (/pointer$/i.test(name)) return alignmentOf(children[0]);
  // A conversion or an enum is stored as what it wraps.
  const alignments = children
    .filter(({ min, max }) => min === node.min && max === node.max)
    .map(alignmentOf);
  const [first] = alignments;
  return alignments.every((each) => each === first) ? first : undefined;
}
