import type { Alphabet } from "./alphabets.ts";

/** How bits stand for an integer. */
export interface IntegerOptions {
  /** Two's complement. The default is true, except for a single byte. */
  readonly signed?: boolean;
  /**
   * Lowest byte first. At an odd width the partial byte is the highest and comes
   * last, so 0xabc in 12 bits is `bca`. The default is false.
   */
  readonly littleEndian?: boolean;
}

/** How to write an integer. */
export interface FromIntegerOptions extends IntegerOptions {
  /** The result's `size`: bytes for a `ByteVector`, bits for a `BitVector`. */
  readonly size?: number;
}

/** The character encodings. `"latin1"` is ISO 8859-1, not windows-1252. */
export type TextEncoding =
  | "utf-8"
  | "utf-16le"
  | "utf-16be"
  | "ascii"
  | "latin1";

/**
 * A character encoding of your own, for wherever a {@linkcode TextEncoding} may
 * stand. Both functions should throw for what they cannot convert exactly.
 *
 * @example
 * ```ts
 * import { ByteVector, type CustomEncoding } from "@x/bits/bits";
 * import assert from "node:assert/strict";
 *
 * const KEYS = "0123456789*#";
 * const keypad: CustomEncoding = {
 *   name: "keypad",
 *   decode: (bytes) =>
 *     Array.from(bytes, (byte) => KEYS[byte] ?? assert.fail("no key")).join(""),
 *   encode: (text) =>
 *     Uint8Array.from(text, (key) =>
 *       KEYS.includes(key) ? KEYS.indexOf(key) : assert.fail("no key")),
 * };
 * assert.equal(ByteVector.encodeString("*21#", keypad).toHex(), "0a02010b");
 * assert.equal(ByteVector.of(4, 2).decodeString(keypad), "42");
 * ```
 */
export interface CustomEncoding {
  /** What messages call it. */
  readonly name: string;
  /** The bytes in one code unit, and so in a terminator: 1 to 4. The default is 1. */
  readonly unitBytes?: number;
  /** The text in `bytes`, which it must not change or keep. */
  decode(bytes: Uint8Array): string;
  /** The bytes of `text`. */
  encode(text: string): Uint8Array;
}

/** The settings for reading a stream to its end. */
export interface FromStreamOptions {
  /** The most bytes to accept. There is no limit by default. */
  readonly limit?: number;
}

/** The settings for compression. */
export interface DeflateOptions {
  /** The wrapping around the DEFLATE data. The default is `"zlib"`. */
  readonly format?: "zlib" | "raw" | "gzip";
}

/** The settings for decompression. */
export interface InflateOptions extends DeflateOptions {
  /** The most bytes of output, or `Infinity`. The default is 64 MiB. */
  readonly limit?: number;
  /** Whether to ignore bytes after the compressed data. The default is false. */
  readonly allowTrailing?: boolean;
}

/** The layout of a hex dump. */
export interface HexDumpOptions {
  /** Groups of bytes on a line. The default is 2. */
  readonly columns?: number;
  /** Bytes in a group. The default is 8. */
  readonly columnWidth?: number;
  /** The address of the first byte, or false for no addresses. The default is 0. */
  readonly address?: number | false;
  /** Whether to show the bytes as text too. The default is true. */
  readonly ascii?: boolean;
  /** Whether to use ANSI colours. The default is false. */
  readonly color?: boolean;
  /** The most bytes to show. There is no limit by default. */
  readonly limit?: number;
  /** The hex digits. The default is lower case. */
  readonly alphabet?: Alphabet;
}

/** The part of `SubtleCrypto` that hashes, for algorithms of type `A`. */
export interface DigestProvider<A> {
  /** Hashes `data`. */
  digest(algorithm: A, data: Uint8Array<ArrayBuffer>): Promise<ArrayBuffer>;
}

/** What `SubtleCrypto` takes to encrypt or decrypt, such as `{ name: "AES-GCM", iv }`. */
export type CipherAlgorithm = Parameters<typeof crypto.subtle.encrypt>[0];

/** The platform's `CryptoKey`, which Node's types do not declare as a global. */
export type WebCryptoKey = Parameters<typeof crypto.subtle.encrypt>[1];
