import { checkRange, encodeText, show } from "../../bits/_internal.ts";
import { claim } from "../_engine/claims.ts";
import { codecOf } from "../_engine/codec.ts";
import type { Fail } from "../_engine/fault.ts";
import { GREEDY, Node } from "../_engine/node.ts";
import type { Writer } from "../_engine/writer.ts";
import type { Codec } from "../types.ts";
import { writeByte } from "./_bytes.ts";
import {
  digitOf,
  DIGITS,
  isBlank,
  MAX_CHARACTERS,
  misreadDigit,
  type Notation,
  readFixed,
  readOpen,
} from "./_digits.ts";

/** How an integer is written as text. */
export interface TextIntegerOptions {
  /** From 2 to 36. The default is 10. */
  readonly radix?: number;
  /** The bytes of a fixed field, the terminator among them: up to 1,024. */
  readonly size?: number;
  /** ASCII that follows the digits, such as `"\r\n"`. */
  readonly terminator?: string;
  /** Whether a `-` or `+` may come first. The default is false. */
  readonly signed?: boolean;
  /** What fills a fixed field on encode. The default is `"zeros"`, before the digits. */
  readonly padding?: "zeros" | "spaces-before" | "spaces-after";
  /** Whether letters are written in upper case. Both cases are read. */
  readonly upperCase?: boolean;
}

const PADS = ["zeros", "spaces-before", "spaces-after"];

/** The digits of the integer being written, the lowest first. */
const digits: number[] = [];

/** Fills `digits`, as far as any field could hold them, and counts them. */
function splitDigits(value: number | bigint, radix: number): number {
  if (typeof value === "bigint") {
    const text = (value < 0n ? -value : value).toString(radix);
    for (let i = 0; i < text.length && i < MAX_CHARACTERS; i++) {
      digits[i] = digitOf(text.charCodeAt(text.length - 1 - i));
    }
    return text.length;
  }
  let count = 0;
  let rest = Math.abs(value);
  do {
    const higher = Math.floor(rest / radix);
    digits[count++] = (rest - higher * radix) | 0;
    rest = higher;
  } while (rest > 0);
  return count;
}

function repeat(w: Writer, character: string, count: number): void {
  for (let i = 0; i < count; i++) writeByte(w, character.charCodeAt(0));
}

/**
 * An integer in ASCII digits. It fills a field of `size` bytes, or ends at its
 * `terminator`, or with neither ends where its digits do.
 *
 * In a fixed field, spaces and NULs around the digits are skipped, and a field of
 * nothing else is 0.
 *
 * @example
 * ```ts
 * import * as c from "@x/bits/codec";
 * import assert from "node:assert/strict";
 *
 * const tarMode = c.textInteger({ radix: 8, size: 8, terminator: "\0" });
 * assert.equal(tarMode.encodeBits(0o644).decodeString("ascii"), "0000644\0");
 * assert.equal(tarMode.decode(c.ascii.encode("   644 \0")), 0o644);
 *
 * const respInteger = c.textInteger({ signed: true, terminator: "\r\n" });
 * assert.equal(respInteger.decode(c.ascii.encode("-1\r\n")), -1);
 * ```
 */
export function textInteger(
  options?: TextIntegerOptions & { readonly bigint?: false },
): Codec<number>;
/** The same as a `bigint`, for what may not be a safe integer. */
export function textInteger(
  options: TextIntegerOptions & { readonly bigint: true },
): Codec<bigint>;
export function textInteger(
  options: TextIntegerOptions & { readonly bigint?: boolean } = {},
): Codec<number> | Codec<bigint> {
  const { radix = 10, size, terminator = "", padding = "zeros" } = options;
  const { signed = false, upperCase = false, bigint = false } = options;
  checkRange("a radix", radix, 36, 2);
  const ending = encodeText(terminator, "ascii");
  if (ending.length > 0 && digitOf(ending[0]) < radix) {
    throw new RangeError(
      `Cannot end an integer with ${show(terminator)}: it starts with a digit`,
    );
  }
  if (size !== undefined) {
    checkRange("a size", size, MAX_CHARACTERS, ending.length + 1);
  }
  if (!PADS.includes(padding)) {
    throw new RangeError(
      `Cannot pad with ${show(padding)}: expected ${PADS.join(", ")}`,
    );
  }

  const settings = Object.entries({ radix, size, terminator, signed, bigint })
    .filter(([, setting]) => setting)
    .map(([key, setting]) => `${key}: ${show(setting)}`);
  const name = "textInteger";
  const required = ending.every(isBlank) ? 0 : ending.length;
  const notation: Notation = { name, radix, ending, required, signed, bigint };
  const room = size === undefined ? MAX_CHARACTERS : size - ending.length;
  const isOpenEnded = size === undefined && ending.length === 0;
  const characters = upperCase ? DIGITS.toUpperCase() : DIGITS;

  function write(w: Writer, value: number | bigint): Fail | void {
    if (bigint ? typeof value !== "bigint" : !Number.isSafeInteger(value)) {
      const expected = bigint ? "a bigint" : "a safe integer";
      return w.refuse(value, name, `expected ${expected}`);
    }
    if (value < 0 && !signed) return w.refuse(value, name, "it is negative");
    const count = splitDigits(value, radix);
    const length = value < 0 ? count + 1 : count;
    if (length > room) {
      const why = `it takes ${length} characters, and ${room} fit`;
      return w.refuse(value, name, why);
    }
    const spare = size === undefined ? 0 : room - length;
    if (padding === "spaces-before") repeat(w, " ", spare);
    if (value < 0) repeat(w, "-", 1);
    if (padding === "zeros") repeat(w, "0", spare);
    for (let i = count - 1; i >= 0; i--) {
      writeByte(w, characters.charCodeAt(digits[i]));
    }
    if (padding === "spaces-after") repeat(w, " ", spare);
    for (let i = 0; i < ending.length; i++) writeByte(w, ending[i]);
    if (isOpenEnded) return claim(w, w.pos, (r) => misreadDigit(r, notation));
  }

  const node = new Node<number | bigint>({
    name,
    args: settings,
    min: (size ?? 1 + ending.length) * 8,
    max: (room + ending.length) * 8,
    traits: isOpenEnded ? GREEDY : 0,
    read: (r) =>
      size === undefined ? readOpen(r, notation) : readFixed(r, notation, size),
    write,
  });
  return codecOf(node as Node<number>);
}
