// The hex and base64 methods that newer runtimes have on `Uint8Array`. Each
// function gives `undefined` where the runtime cannot do the job.

import { type Alphabet, BASE64, BASE64_URL_DIGITS, HEX } from "../alphabets.ts";

interface NativeOptions {
  alphabet: string;
  omitPadding: boolean;
  lastChunkHandling: string;
}

interface Native {
  toHex?(): string;
  toBase64?(options: NativeOptions): string;
  fromHex?(text: string): Uint8Array;
  fromBase64?(text: string, options: NativeOptions): Uint8Array;
}

function base64Options(
  { digits, padding }: Alphabet,
): NativeOptions | undefined {
  const isUrl = digits === BASE64_URL_DIGITS;
  if (!isUrl && digits !== BASE64.digits) return undefined;
  if (padding && padding !== "=") return undefined;
  return {
    alphabet: isUrl ? "base64url" : "base64",
    omitPadding: !padding,
    lastChunkHandling: "strict",
  };
}

export function encodeNatively(
  bytes: Uint8Array,
  alphabet: Alphabet,
): string | undefined {
  const native = bytes as Native;
  if (alphabet.digits === HEX.digits) return native.toHex?.();
  const options = base64Options(alphabet);
  return options && native.toBase64?.(options);
}

/** Accepts a subset of what `decodeBase` does, with the same result. */
export function decodeNatively(
  text: string,
  alphabet: Alphabet,
): Uint8Array | undefined {
  const native = Uint8Array as Native;
  const options = base64Options(alphabet);
  try {
    if (alphabet === HEX) return native.fromHex?.(text);
    if (!options) return undefined;
    if (!text.endsWith("=")) text += "=".repeat(-text.length & 3);
    else if (!alphabet.padding) return undefined;
    return native.fromBase64?.(text, options);
  } catch {
    // The general decoder is more lenient, and says where the fault is.
    return undefined;
  }
}
