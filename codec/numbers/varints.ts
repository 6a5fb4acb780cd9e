import { codecOf } from "../_engine/codec.ts";
import type { Codec } from "../types.ts";
import { type Sign, varint } from "./_varint.ts";
import { varlong } from "./_varlong.ts";

function int(name: string, sign: Sign, isHighFirst = false): Codec<number> {
  return codecOf(varint(name, sign, isHighFirst));
}

function long(name: string, sign: Sign, isHighFirst = false): Codec<bigint> {
  return codecOf(varlong(name, sign, isHighFirst));
}

/** Unsigned LEB128, of up to 53 bits. */
export const uvint: Codec<number> = /* @__PURE__ */ int("uvint", "unsigned");
/** Unsigned LEB128 of 64 bits: Protocol Buffers' `uint64`. */
export const uvlong: Codec<bigint> = /* @__PURE__ */ long("uvlong", "unsigned");

/**
 * Signed LEB128, as in DWARF and WebAssembly. It holds any safe integer.
 *
 * @example
 * ```ts
 * import * as c from "@x/bits/codec";
 * import assert from "node:assert/strict";
 *
 * assert.equal(c.svint.decode(Uint8Array.of(0x7f)), -1);
 * assert.equal(c.svint.encodeBits(64).toHex(), "c000");
 * ```
 */
export const svint: Codec<number> = /* @__PURE__ */ int("svint", "extended");
/** Signed LEB128 of 64 bits: WebAssembly's `s64`. */
export const svlong: Codec<bigint> = /* @__PURE__ */ long("svlong", "extended");

/** A signed 32-bit zigzag varint: Avro's `int`, and Protocol Buffers' `sint32`. */
export const zint: Codec<number> = /* @__PURE__ */ int("zint", "zigzag");
/** Like {@linkcode zint}, with the high group first. */
export const zintL: Codec<number> = /* @__PURE__ */ int(
  "zintL",
  "zigzag",
  true,
);
/** A signed 64-bit zigzag varint: Avro's `long`, and Protocol Buffers' `sint64`. */
export const zlong: Codec<bigint> = /* @__PURE__ */ long("zlong", "zigzag");
/** Like {@linkcode zlong}, with the high group first. */
export const zlongL: Codec<bigint> = /* @__PURE__ */ long(
  "zlongL",
  "zigzag",
  true,
);

/**
 * The 32 bits of a signed integer, as unsigned LEB128: `7f` is 127, and a negative
 * takes five bytes. For signed LEB128, see {@linkcode svint}.
 */
export const vint: Codec<number> = /* @__PURE__ */ int("vint", "complement");
/** Like {@linkcode vint}, with the high group first, as in MIDI. The name is scodec's. */
export const vintL: Codec<number> = /* @__PURE__ */ int(
  "vintL",
  "complement",
  true,
);
/**
 * The 64 bits of a signed integer, as unsigned LEB128: Protocol Buffers' `int32` and
 * `int64`. A negative takes ten bytes. For signed LEB128, see {@linkcode svlong}.
 */
export const vlong: Codec<bigint> = /* @__PURE__ */ long("vlong", "complement");
/** Like {@linkcode vlong}, with the high group first. */
export const vlongL: Codec<bigint> = /* @__PURE__ */ long(
  "vlongL",
  "complement",
  true,
);
