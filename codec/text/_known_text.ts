// Short ASCII text that keeps coming back, as the keys of objects do. A string that
// has named a property before need not be hashed and looked up again.

import { asciiText } from "./_plain.ts";

const SLOTS = 1024;
const MAX_LENGTH = 32;

let known: string[] | undefined;

function spells(text: string, bytes: Uint8Array, start: number): boolean {
  for (let i = 0; i < text.length; i++) {
    if (text.charCodeAt(i) !== bytes[start + i]) return false;
  }
  return true;
}

/** `undefined` for text that is long or not ASCII. */
export function knownText(
  bytes: Uint8Array,
  start: number,
  length: number,
): string | undefined {
  if (length === 0 || length > MAX_LENGTH) return undefined;
  let hash = length;
  hash = hash * 31 + bytes[start];
  hash = hash * 31 + bytes[start + (length >> 1)];
  hash = hash * 31 + bytes[start + length - 1];
  const slot = hash & (SLOTS - 1);

  known ??= new Array<string>(SLOTS).fill("");
  const held = known[slot];
  if (held.length === length && spells(held, bytes, start)) return held;
  const text = asciiText(bytes, start, length);
  if (text !== undefined) known[slot] = text;
  return text;
}
