// The character set of the IBM PC, in which old archives name their files.

import type { CustomEncoding } from "@x/bits";

const UPPER_HALF = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»" +
  "░▒▓│┤╡╢╖╕╣║╗╝╜╛┐└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀" +
  "αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00a0";

function byteOf(char: string): number {
  if (char < "\x80") return char.charCodeAt(0);
  const index = UPPER_HALF.indexOf(char);
  if (index < 0) throw new RangeError(`code page 437 has no ${char}`);
  return 0x80 + index;
}

function charOf(byte: number): string {
  return byte < 0x80 ? String.fromCharCode(byte) : UPPER_HALF[byte - 0x80];
}

export const codePage437: CustomEncoding = {
  name: "cp437",
  decode: (bytes) => Array.from(bytes, charOf).join(""),
  encode: (text) => Uint8Array.from(text, byteOf),
};
