import type { SealedCodec } from "../../../../codec/mod.ts";
import {
  c,
  type Format,
  format,
  greedy,
  type Maker,
  nested,
  type Parts,
} from "../_format.ts";

/** Sealing is asynchronous, so the values are made beforehand. */
export function sealedFormat(
  { rng, prepare }: Parts,
  content: Format,
  codec: SealedCodec<unknown>,
): Format {
  let values: unknown[];
  prepare(async () => {
    values = await Promise.all(rng.times(2, () => codec.seal(content.value())));
  });
  return format(() => codec, () => rng.pick(values));
}

const secret = new Uint8Array(32);
const aesKey = await crypto.subtle.importKey("raw", secret, "AES-GCM", false, [
  "encrypt",
  "decrypt",
]);
const hmacKey = await crypto.subtle.importKey(
  "raw",
  secret,
  { name: "HMAC", hash: "SHA-1" },
  false,
  ["sign", "verify"],
);

export const sealed: Maker[] = [
  greedy((parts) => {
    const content = parts.any();
    // The same IV each time, so that a seed gives the same bytes.
    const cipher = c.aesGcm(aesKey, { nextIv: () => new Uint8Array(12) });
    return sealedFormat(parts, content, c.encrypted(content.make(), cipher));
  }),
  nested((parts) => {
    const content = parts.any();
    const format = parts.rng.pick(["zlib", "raw", "gzip"] as const);
    const codec = c.zlib(content.make(), { format, selfDelimiting: true });
    return sealedFormat(parts, content, codec);
  }),
  nested((parts) => {
    const content = parts.any();
    const codec = c.fixedSizeSignature(
      20,
      content.make(),
      c.keySigner("HMAC", hmacKey),
    );
    return sealedFormat(parts, content, codec);
  }),
  greedy((parts) => {
    const content = parts.any();
    return sealedFormat(parts, content, c.zlib(content.make()));
  }),
  nested((parts) => {
    const content = parts.any();
    const signer = c.digestSigner("SHA-1");
    return sealedFormat(
      parts,
      content,
      c.variableSizeSignature(c.uint8, content.make(), signer),
    );
  }),
];
