// What each character of an alphabet means.

import { checkRange } from "../_check.ts";
import { show } from "../_show.ts";
import type { Alphabet } from "../alphabets.ts";

export const STRAY = -1;
export const SKIP = -2;
export const PAD = -3;

let tables: WeakMap<Alphabet, Int8Array> | undefined;

/**
 * Checks an alphabet, and gives for each ASCII code a digit's value, `STRAY`,
 * `SKIP` or `PAD`.
 */
export function tableOf(alphabet: Alphabet, base: number): Int8Array {
  checkRange("the alphabet's length", alphabet.digits?.length, base, base);
  tables ??= new WeakMap();
  let table = tables.get(alphabet);
  if (!table) {
    table = newTable(alphabet);
    tables.set(alphabet, table);
  }
  return table;
}

function newTable(alphabet: Alphabet): Int8Array {
  const { digits, padding = "", ignore = "", aliases = {} } = alphabet;
  const table = new Int8Array(128).fill(STRAY);

  function define(char: string, value: number): void {
    const forms = alphabet.ignoreCase
      ? [char.toLowerCase(), char.toUpperCase()]
      : [char];
    const codes = forms.map((form) => form.charCodeAt(0));
    if (char.length > 1 || value === STRAY || table[codes[0]] !== STRAY) {
      throw new RangeError(
        `Cannot use ${show(char)} in an alphabet: ` +
          "each character must be ASCII and have one meaning",
      );
    }
    for (const code of codes) table[code] = value;
  }

  [...digits].forEach(define);
  for (const char in aliases) define(char, digits.indexOf(aliases[char]));
  for (const char of ignore) define(char, SKIP);
  if (padding) define(padding, PAD);
  for (const space of "\t\n\r ") {
    if (table[space.charCodeAt(0)] === STRAY) define(space, SKIP);
  }
  return table;
}
