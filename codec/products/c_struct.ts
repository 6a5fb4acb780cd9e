import { show } from "../../bits/_internal.ts";
import { nodeOf } from "../_engine/codec.ts";
import { gap } from "../framing/aligned.ts";
import { ignore } from "../values/constants.ts";
import { alignmentOf, structAlignments } from "./_alignment.ts";
import { type Field, fieldOf } from "./_fields.ts";
import {
  type DerivedValues,
  type Fields,
  rowFrom,
  type Struct,
  StructCodec,
  type StructValue,
} from "./struct.ts";

/** What a C compiler is told about a struct. Every number is in bytes, and a power of two. */
export interface CStructOptions<Name extends PropertyKey = string> {
  /** The most that any member is aligned to, as with `#pragma pack`. */
  readonly pack?: number;
  /** The alignment of members whose codecs do not show it, or that have `_Alignas`. */
  readonly align?: { readonly [K in Name]?: number };
}

function checkPowerOfTwo(what: string, bytes: number): number {
  if (Number.isInteger(Math.log2(bytes)) && Number.isInteger(bytes)) {
    return bytes;
  }
  throw new RangeError(
    `Cannot use ${show(bytes)} as ${what}: expected a power of two`,
  );
}

/** The size and alignment of a member, in bytes. */
function measure(
  { key, node }: Field,
  given: number | undefined,
): { size: number; alignment: number } {
  const what = `Cannot lay out ${key ?? node} as C does`;
  if (node.min !== node.max || node.min % 8 !== 0) {
    throw new RangeError(`${what}: expected a fixed number of whole bytes`);
  }
  const size = node.min / 8;
  if (given !== undefined) {
    return { size, alignment: checkPowerOfTwo("an alignment", given) };
  }
  const alignment = alignmentOf(node) ?? (size === 0 ? 1 : undefined);
  if (alignment !== undefined) return { size, alignment };
  throw new RangeError(
    `${what}: the alignment of ${node} is not known, so give it in the align option`,
  );
}

/**
 * A struct with the padding that C adds between its members and at its end, as
 * on x86-64 and wasm32. Padding is written as zeros, and skipped unchecked.
 *
 * @example
 * ```ts
 * import * as c from "@x/bits/codec";
 * import assert from "node:assert/strict";
 *
 * // struct { uint8_t kind; uint32_t id; char name[2]; }
 * const fields = { kind: c.uint8, id: c.uint32L, name: c.paddedString(2) };
 * const value = { kind: 1, id: 2, name: "a" };
 * assert.equal(c.cStruct(fields).encodeBits(value).toHex(), "010000000200000061000000");
 * assert.equal(c.cStruct(fields, { pack: 2 }).encode(value).length, 8);
 * ```
 */
export function cStruct<F extends Fields>(
  fields: F,
  { pack, align = {} }: CStructOptions<NoInfer<keyof F>> = {},
): Struct<StructValue<F>, DerivedValues<F>> {
  const most = pack === undefined ? Infinity : checkPowerOfTwo("pack", pack);
  const given = new Map<unknown, number | undefined>(Object.entries(align));
  const members = rowFrom(fields);
  for (const name of given.keys()) {
    if (members.fields.some(({ key }) => key === name)) continue;
    throw new RangeError(`Cannot align ${name}: there is no such member`);
  }

  const padded: Field[] = [];
  /** Where each member has gone among them. */
  const places: number[] = [];
  let offset = 0;
  let widest = 1;
  function padTo(alignment: number): void {
    const bytes = gap(offset, alignment);
    if (bytes > 0) padded.push(fieldOf(undefined, nodeOf(ignore(bytes * 8))));
    offset += bytes;
  }
  for (const field of members.fields) {
    const { size, alignment } = measure(
      field,
      given.get(field.key) ?? (most === 1 ? 1 : undefined),
    );
    padTo(Math.min(alignment, most));
    places.push(padded.push(field) - 1);
    offset += size;
    widest = Math.max(widest, Math.min(alignment, most));
  }
  padTo(widest);

  const groups = members.groups && new Map(
    Array.from(members.groups, ([group, index]) => [group, places[index]]),
  );
  const codec = new StructCodec({ fields: padded, groups });
  structAlignments.set(codec.node, widest);
  return codec as never;
}
