// Hex as tools print it: `de:ad`, `DE-AD` and `0xde, 0xad`.

/** Reports what is wrong at an index of the text. */
type Fail = (reason: string, index: number) => never;

/** The characters that only a list has. */
export const LIST_MARKS = ":-,xX";

/** A run of digits, with its prefix and the separator that ends it. */
const GROUP = /(0x)?([^\s:,-]+)([:-](?=\w|[ \t]*[\r\n]\s*\w)|\s*,)?/gi;

/** Two decimal numbers and a hyphen are more likely a range than two bytes. */
const RANGE = /^\d\d-\d\d$/;

/** Whether there is a separator, or a prefix on more than the first group. */
export function isList(text: string): boolean {
  return !RANGE.test(text) && /[:,-]|\s0x/i.test(text.trimStart());
}

/**
 * `text` with spaces for the prefixes and separators of a list, so that indices
 * stay the same. A separator that is out of place stays, to be refused as any
 * stray character is: that of `-1`, `fe80::1`, or the address in `0010: dead`.
 */
export function blankListMarks(text: string, fail: Fail): string {
  return text.replace(GROUP, (_, prefix = "", digits, separator = "", at) => {
    const bare = digits.replaceAll("_", "");
    // `0x1, 0x2` means two bytes, and must not be read as one.
    if (bare.length % 2 && /^[\da-f]+$/i.test(bare)) {
      fail("a group has an odd number of digits", at);
    }
    return blank(prefix) + digits + blank(separator);
  });
}

export function blank(text: string): string {
  return " ".repeat(text.length);
}
