/**
 * The characters of a base. All are ASCII. White space is always skipped on
 * input. Do not change an alphabet after its first use.
 *
 * @example
 * ```ts
 * import { ByteVector } from "@x/bits/bits";
 * import assert from "node:assert/strict";
 *
 * const alphabet = { digits: ".#" };
 * assert.equal(ByteVector.of(0xa5).toBin({ alphabet }), "#.#..#.#");
 * ```
 */
export interface Alphabet {
  /** The digits in order of value, as many as the base. */
  readonly digits: string;
  /** Fills the last group of base32 or base64. Input may leave it out. */
  readonly padding?: string;
  /** Whether input may be in either case. */
  readonly ignoreCase?: boolean;
  /** Characters that are skipped on input, such as separators. */
  readonly ignore?: string;
  /** Characters that are read as a digit, such as `{ O: "0" }`. */
  readonly aliases?: Readonly<Record<string, string>>;
}

/** The settings for reading or writing text in a base. */
export interface BaseOptions {
  /** One of {@linkcode alphabets}, or your own. */
  readonly alphabet?: Alphabet;
}

export const BINARY: Alphabet = { digits: "01", ignore: "_" };

export const HEX: Alphabet = {
  digits: "0123456789abcdef",
  ignoreCase: true,
  ignore: "_",
};

export const BASE32: Alphabet = {
  digits: "ABCDEFGHIJKLMNOPQRSTUVWXYZ234567",
  padding: "=",
  ignoreCase: true,
};

export const BASE58: Alphabet = {
  digits: "123456789ABCDEFGHJKLMNPQRSTUVWXYZabcdefghijkmnopqrstuvwxyz",
};

const BASE64_DIGITS =
  "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

export const BASE64_URL_DIGITS =
  "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";

export const BASE64: Alphabet = { digits: BASE64_DIGITS, padding: "=" };

/**
 * The common alphabets. The defaults are `binary`, `hex`, `base32`, `base58`
 * and `base64`.
 *
 * @example
 * ```ts
 * import { alphabets, hex } from "@x/bits/bits";
 * import assert from "node:assert/strict";
 *
 * assert.equal(hex`fbff`.toBase64(), "+/8=");
 * assert.equal(hex`fbff`.toBase64({ alphabet: alphabets.base64UrlNoPad }), "-_8");
 * ```
 */
export const alphabets: {
  /** `0` and `1`. */
  readonly binary: Alphabet;
  /** Lower-case hex. */
  readonly hex: Alphabet;
  /** Upper-case hex. */
  readonly hexUppercase: Alphabet;
  /** RFC 4648, section 6. */
  readonly base32: Alphabet;
  /** RFC 4648, section 6, without padding. */
  readonly base32NoPad: Alphabet;
  /** RFC 4648, section 7, which keeps the sort order. */
  readonly base32Hex: Alphabet;
  /** Crockford's: no padding, hyphens skipped, `O` read as 0, `I` and `L` as 1. */
  readonly base32Crockford: Alphabet;
  /** Bitcoin's. */
  readonly base58: Alphabet;
  /** RFC 4648, section 4. */
  readonly base64: Alphabet;
  /** RFC 4648, section 4, without padding. */
  readonly base64NoPad: Alphabet;
  /** RFC 4648, section 5, which is safe in URLs and file names. */
  readonly base64Url: Alphabet;
  /** RFC 4648, section 5, without padding, as in a JWT. */
  readonly base64UrlNoPad: Alphabet;
} = {
  binary: BINARY,
  hex: HEX,
  hexUppercase: { digits: "0123456789ABCDEF", ignoreCase: true, ignore: "_" },
  base32: BASE32,
  base32NoPad: { digits: "ABCDEFGHIJKLMNOPQRSTUVWXYZ234567", ignoreCase: true },
  base32Hex: {
    digits: "0123456789ABCDEFGHIJKLMNOPQRSTUV",
    padding: "=",
    ignoreCase: true,
  },
  base32Crockford: {
    digits: "0123456789ABCDEFGHJKMNPQRSTVWXYZ",
    ignoreCase: true,
    ignore: "-",
    aliases: { O: "0", I: "1", L: "1" },
  },
  base58: BASE58,
  base64: BASE64,
  base64NoPad: { digits: BASE64_DIGITS },
  base64Url: { digits: BASE64_URL_DIGITS, padding: "=" },
  base64UrlNoPad: { digits: BASE64_URL_DIGITS },
};
