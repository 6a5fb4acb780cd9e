// Which values a codec takes and gives back unchanged, so that `match` can choose a
// case without trying it. It is worked out here, from the description of the codec,
// so that a program with no `match` carries none of it.

import { BitVector, ByteVector } from "../../bits/mod.ts";
import { isRenamed, nodeOf } from "../_engine/codec.ts";
import { isComparable, isEqual } from "../_engine/equal.ts";
import type { Key } from "../_engine/fault.ts";
import { Node, UNKNOWN } from "../_engine/node.ts";
import { Reader } from "../_engine/reader.ts";
import type { Generator } from "../_specialise/generator.ts";
import { isPlainObject } from "../arrays/_entries.ts";
import { RowCodec } from "../products/_field_list.ts";
import { type Field, ownValue } from "../products/_fields.ts";
import type { AnyCodec } from "../types.ts";

/** It takes the value, and gives it back. */
export const CERTAIN = 2;
/** It gives the value back if it takes it. */
export const FAITHFUL = 1;
/** Only reading it back can tell. */
export const UNSURE = 0;

export interface Domain {
  /** The `typeof` of every value, if that is known. */
  readonly type?: string;
  readonly isArray?: boolean;
  /** False if the codec would refuse the value or change it. */
  readonly has: (value: unknown) => boolean;
  /** What is known of a value that it has. */
  readonly promise: number;
  /** Set if it is all the integers between these. */
  readonly bounds?: Bounds;
  /** Set if the codec supplies its case's tag: the tag for a value that it has. */
  readonly tagOf?: (value: never) => number;
  /** `has`, as a condition in generated code. */
  readonly emit?: (g: Generator, value: string) => string;
  /** The fields of a struct that are always one string. */
  readonly labels?: ReadonlyMap<Key, string>;
}

type Bounds = readonly [min: number, max: number];

/** The domains of the references to a case's tag. */
export type Known = ReadonlyMap<Node, Domain>;

export const ANYTHING: Domain = { has: () => true, promise: UNSURE };

export function integers(min: number, max: number): Domain {
  return {
    type: "number",
    has: (value) =>
      Number.isInteger(value) && min <= (value as number) &&
      (value as number) <= max && !Object.is(value, -0),
    promise: CERTAIN,
    bounds: [min, max],
    emit: (g, value) =>
      `Number.isInteger(${value}) && ${g.constant(min)} <= ${value} && ` +
      `${value} <= ${g.constant(max)} && !Object.is(${value}, -0)`,
  };
}

export function bigints(min: bigint, max: bigint): Domain {
  return {
    type: "bigint",
    has: (value) => typeof value === "bigint" && min <= value && value <= max,
    promise: CERTAIN,
  };
}

const NUMBERS: Domain = {
  type: "number",
  has: (value) => typeof value === "number",
  promise: CERTAIN,
};

const BOOLEANS: Domain = {
  type: "boolean",
  has: (value) => typeof value === "boolean",
  promise: CERTAIN,
};

/** Those of a codec that may refuse some. */
const STRINGS: Domain = {
  type: "string",
  has: (value) => typeof value === "string",
  promise: FAITHFUL,
};

export function only(own: unknown): Domain {
  if (!isComparable(own)) return ANYTHING;
  const isPrimitive = Object(own) !== own;
  return {
    type: typeof own,
    isArray: Array.isArray(own),
    has: (value) => isPrimitive ? Object.is(value, own) : isEqual(own, value),
    emit: isPrimitive
      ? (g, value) => `Object.is(${value}, ${g.constant(own)})`
      : undefined,
    promise: CERTAIN,
  };
}

/** The value of a node that reads nothing and looks at nothing. */
function providedBy(node: unknown): { value: unknown } | undefined {
  if (!(node instanceof Node) || node.max > 0 || node.traits !== 0) return;
  if (node.args || !/^(provide\(|-?\d)/.test(node.name)) return;
  return { value: node.read(new Reader()) };
}

function numberDomain({ name, min: bits }: Node): Domain | undefined {
  if (/^uintL?\(\d|^uint(8|16|24|32)L?$/.test(name)) {
    return integers(0, 2 ** bits - 1);
  }
  if (/^intL?\(\d|^int(8|16|24|32)L?$/.test(name)) {
    return integers(-(2 ** (bits - 1)), 2 ** (bits - 1) - 1);
  }
  if (name === "uvint") return integers(0, Number.MAX_SAFE_INTEGER);
  if (/^[vz]intL?$/.test(name)) return integers(-(2 ** 31), 2 ** 31 - 1);
  if (/^(uint64L?|uvlong)$/.test(name)) return bigints(0n, 2n ** 64n - 1n);
  if (/^(int64|[vz]long)L?$/.test(name)) {
    return bigints(-(2n ** 63n), 2n ** 63n - 1n);
  }
  if (/^float64L?$/.test(name)) return NUMBERS;
  if (/^float32L?$/.test(name)) {
    const has = (value: unknown) =>
      typeof value === "number" && Object.is(Math.fround(value), value);
    return { type: "number", has, promise: CERTAIN };
  }
  if (/^bool(Of\(\d+\))?$/.test(name)) return BOOLEANS;
}

/** The domain of `ref.plus(n)` or `ref.minus(n)`. */
function shifted(node: Node, known: Known): Domain {
  const [ref, operand] = node.args as Node[];
  const { bounds, tagOf } = nodeDomain(ref, known);
  const amount = providedBy(operand)?.value;
  if (!bounds || !Number.isInteger(amount)) return ANYTHING;
  const step = node.name === "plus" ? amount as number : -(amount as number);
  // The tag grows with the value, one for one.
  const shift = tagOf && tagOf(0 as never) - step;
  return {
    ...integers(bounds[0] + step, bounds[1] + step),
    tagOf: shift === undefined ? undefined : (value: number) => value + shift,
  };
}

interface Sizes {
  readonly min: number;
  readonly max: number;
  readonly promise: number;
  /** Set if the size supplies the tag: the tag for a size of 0. */
  readonly shift?: number;
}

/** The sizes that `size` allows, if it is a node, and else any. */
function sizesOf(size: unknown, known: Known): Sizes {
  const any = { min: 0, max: Infinity, promise: CERTAIN };
  if (!(size instanceof Node)) return any;
  const exact = providedBy(size)?.value;
  if (typeof exact === "number") return { ...any, min: exact, max: exact };
  const { bounds, tagOf } = nodeDomain(size, known);
  if (!bounds) return { ...any, promise: FAITHFUL };
  const [min, max] = bounds;
  return { min, max, promise: CERTAIN, shift: tagOf?.(0 as never) };
}

function utf8Length(text: string): number {
  let length = text.length;
  for (let i = 0; i < text.length; i++) {
    const unit = text.charCodeAt(i);
    if (unit < 0x80) continue;
    // A surrogate is half of four bytes.
    const isSurrogate = unit >= 0xd800 && unit <= 0xdfff;
    length += unit < 0x800 || isSurrogate ? 1 : 2;
  }
  return length;
}

function utf8Domain(size: unknown, known: Known): Domain {
  const { min, max, promise, shift } = sizesOf(size, known);
  function has(value: unknown): boolean {
    if (typeof value !== "string" || value.length > max) return false;
    if (value.length >= min && value.length * 3 <= max) return true;
    const length = utf8Length(value);
    return min <= length && length <= max;
  }
  const tagOf = shift === undefined
    ? undefined
    : (text: string) => utf8Length(text) + shift;
  return { type: "string", has, promise, tagOf };
}

/** `sizeOf` gives -1 for a value of another type. */
function binaryDomain(
  size: unknown,
  known: Known,
  sizeOf: (value: unknown) => number,
): Domain {
  const { min, max, promise, shift } = sizesOf(size, known);
  function has(value: unknown): boolean {
    const size = sizeOf(value);
    return size >= 0 && min <= size && size <= max;
  }
  const tagOf = shift === undefined
    ? undefined
    : (value: unknown) => sizeOf(value) + shift;
  return { type: "object", has, promise, tagOf };
}

/** Looking into a recursive part at every level would take quadratic time. */
function partDomain(node: Node, known: Known): Domain {
  if (node.name !== "lazily(…)") return nodeDomain(node, known);
  return { has: ANYTHING.has, promise: FAITHFUL };
}

function arrayDomain(size: unknown, element: Node, known: Known): Domain {
  const { min, max, promise, shift } = sizesOf(size, known);
  const part = partDomain(element, known);
  const isOpaque = part.has === ANYTHING.has;
  function has(value: unknown): boolean {
    if (!Array.isArray(value)) return false;
    if (value.length < min || value.length > max) return false;
    return isOpaque || value.every(part.has);
  }
  const least = Math.min(promise, part.promise);
  const tagOf = shift === undefined
    ? undefined
    : (items: unknown[]) => items.length + shift;
  return { type: "object", isArray: true, has, promise: least, tagOf };
}

function objectDomain(
  size: Node,
  key: Node,
  value: Node,
  known: Known,
): Domain {
  const { min, max, promise, shift } = sizesOf(size, known);
  const part = partDomain(value, known);
  const isOpaque = part.has === ANYTHING.has;
  function has(object: unknown): boolean {
    if (!isPlainObject(object)) return false;
    const { length } = Object.keys(object);
    if (length < min || length > max) return false;
    return isOpaque || Object.values(object).every(part.has);
  }
  const ofKeys = keepsText(partDomain(key, known)) ? FAITHFUL : UNSURE;
  const least = Math.min(promise, ofKeys, part.promise);
  const tagOf = shift === undefined
    ? undefined
    : (object: object) => Object.keys(object).length + shift;
  return { type: "object", has, promise: least, tagOf };
}

/** Whether its codec refuses any text that it would change. */
function keepsText({ type, promise }: Domain): boolean {
  return type === "string" && promise !== UNSURE;
}

const textMatches = /* @__PURE__ */ new WeakSet<Node>();

/** Notes the domains of the cases of a `match`, for one that has it in a case. */
export function noteCases(match: Node, domains: readonly Domain[]): void {
  if (domains.every(keepsText)) textMatches.add(match);
}

function structDomain(fields: readonly Field[], known: Known): Domain {
  const kept = fields.filter((field) => field.isKept && !field.node.ownValue);
  const parts = kept.map(({ node }) => partDomain(node, known));
  const keys = new Set(fields.map((field) => field.isKept && field.key));
  function has(value: unknown): boolean {
    if (typeof value !== "object" || value === null) return false;
    if (Object.getPrototypeOf(value) !== Object.prototype) return false;
    for (let i = 0; i < kept.length; i++) {
      if (!parts[i].has(ownValue(value, kept[i].key!))) return false;
    }
    for (const key in value) {
      if (!keys.has(key) && ownValue(value, key) !== undefined) return false;
    }
    return true;
  }
  const promise = Math.min(FAITHFUL, ...parts.map((part) => part.promise));
  const labels = new Map<Key, string>();
  for (const { key, node } of kept) {
    const label = isRenamed(node) ? undefined : providedBy(node)?.value;
    if (typeof label === "string") labels.set(key!, label);
  }
  return { type: "object", has, promise, labels };
}

function containerDomain(
  name: string,
  [first, second, third]: readonly Node[],
  known: Known,
): Domain | undefined {
  switch (name) {
    case "array":
      return arrayDomain(undefined, first, known);
    case "arrayOfN":
      return arrayDomain(first, second, known);
    case "objectOfN":
      return objectDomain(first, second, third, known);
    case "variableSizeBits":
    case "variableSizeBytes": {
      const { type, isArray, has, promise } = nodeDomain(second, known);
      return { type, isArray, has, promise: Math.min(promise, FAITHFUL) };
    }
    case "optional": {
      const { has, promise } = partDomain(second, known);
      return {
        has: (value) => value === undefined || has(value),
        promise: Math.min(promise, FAITHFUL),
      };
    }
  }
}

function nodeDomain(node: Node, known: Known): Domain {
  const given = known.get(node);
  if (given) return given;
  if (node.isUnit) return { ...only(undefined), promise: FAITHFUL };
  if (textMatches.has(node)) return STRINGS;
  const outer = node.args &&
    containerDomain(node.name, node.args as Node[], known);
  if (outer) return outer;
  // A user names a `primitive` or a `withToString`, and might choose any name.
  if ((node.traits & UNKNOWN) === UNKNOWN || isRenamed(node)) return ANYTHING;
  const provided = providedBy(node);
  if (provided) return only(provided.value);
  const size = node.args?.[0];
  switch (node.name) {
    case "plus":
    case "minus":
      return shifted(node, known);
    case "utf8":
      return utf8Domain(size, known);
    case "ascii":
    case "latin1":
    case "nulTerminatedString":
      return STRINGS;
    case "bytes":
      return binaryDomain(
        size,
        known,
        (value) => value instanceof ByteVector ? value.size : -1,
      );
    case "bits":
      return binaryDomain(
        size,
        known,
        (value) => value instanceof BitVector ? value.size : -1,
      );
    case "uint8Array":
      return binaryDomain(
        size,
        known,
        (value) => value instanceof Uint8Array ? value.length : -1,
      );
    default:
      return numberDomain(node) ?? ANYTHING;
  }
}

export function domainOf(codec: AnyCodec, known: Known): Domain {
  const node = nodeOf<unknown>(codec);
  if (node.name !== "struct" || !(codec instanceof RowCodec)) {
    return nodeDomain(node, known);
  }
  return structDomain(RowCodec.rowOf(codec, "struct").fields, known);
}
