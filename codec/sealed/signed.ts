import {
  type BinaryInput,
  type BitVector,
  ByteVector,
  type DigestProvider,
  type WebCryptoKey,
} from "../../bits/mod.ts";
import { nodeOf } from "../_engine/codec.ts";
import { CodecError } from "../codec_error.ts";
import type { Size } from "../products/ref.ts";
import type { Codec } from "../types.ts";
import { bytes } from "../values/binary.ts";
import { sealed } from "./_sealed.ts";
import { signedNode } from "./_signed.ts";
import type { SealedCodec } from "./sealed.ts";

/** Signs and verifies whole messages. */
export interface Signer {
  /** The signature of `data`. */
  sign(data: Uint8Array<ArrayBuffer>): Promise<BinaryInput>;
  /** Whether `signature` is right for `data`. */
  verify(
    data: Uint8Array<ArrayBuffer>,
    signature: Uint8Array<ArrayBuffer>,
  ): Promise<boolean>;
}

/** A digest such as `"SHA-256"` as the signature. It shows damage, but not forgery. */
export function digestSigner<const A = string>(
  algorithm: A,
  { provider }: { readonly provider?: DigestProvider<A> } = {},
): Signer {
  const sign = (data: Uint8Array<ArrayBuffer>) =>
    (provider ?? crypto.subtle as DigestProvider<A>).digest(algorithm, data);
  return {
    sign,
    verify: async (data, signature) =>
      ByteVector.view(await sign(data)).equalsConstantTime(signature),
  };
}

/**
 * Signs with `crypto.subtle`. `key` is an HMAC key or a key pair. A private key
 * alone can only seal, and a public key alone can only open.
 */
export function keySigner(
  algorithm: Parameters<typeof crypto.subtle.sign>[0],
  key: WebCryptoKey | { privateKey: WebCryptoKey; publicKey: WebCryptoKey },
): Signer {
  const { privateKey, publicKey } = "publicKey" in key
    ? key
    : { privateKey: key, publicKey: key };
  return {
    sign: (data) => crypto.subtle.sign(algorithm, privateKey, data),
    verify: (data, signature) =>
      crypto.subtle.verify(algorithm, publicKey, signature, data),
  };
}

function signed<A>(
  name: string,
  size: Size,
  codec: Codec<A>,
  signer: Signer,
): SealedCodec<A> {
  return sealed({
    name,
    owner: signer,
    codec,
    wire: signedNode(name, nodeOf(codec), nodeOf(bytes(size))),
    peek: ([content]) => content,
    close: async (content): Promise<[BitVector, ByteVector]> => [
      content,
      ByteVector.from(await signer.sign(content.toUint8Array())),
    ],
    async open([view, signature]) {
      // A copy, so that the input cannot change between verifying and decoding.
      const content = view.copy();
      const reason =
        "Cannot verify the signature: it does not match the content";
      let details = {};
      try {
        const isValid = await signer.verify(
          content.toUint8Array(),
          signature.toUint8Array(),
        );
        if (isValid === true) return content;
      } catch (cause) {
        details = { cause };
      }
      throw new CodecError("authentication-failed", reason, details);
    },
  });
}

/**
 * `codec`, and then its signature of `size` bytes. The content can be had only
 * from `open()`, which fails with `authentication-failed` if it does not verify.
 *
 * @example
 * ```ts
 * import * as c from "@x/bits/codec";
 * import assert from "node:assert/strict";
 *
 * const key = await crypto.subtle.generateKey({ name: "HMAC", hash: "SHA-256" }, false, ["sign", "verify"]);
 * const token = c.fixedSizeSignature(32, c.uint32, c.keySigner("HMAC", key));
 * const bytes = token.encode(await token.seal(7));
 * assert.equal(await token.decode(bytes).open(), 7);
 *
 * bytes[3] = 8;
 * await assert.rejects(token.decode(bytes).open(), { kind: "authentication-failed" });
 * ```
 */
export function fixedSizeSignature<A>(
  size: number,
  codec: Codec<A>,
  signer: Signer,
): SealedCodec<A> {
  return signed("fixedSizeSignature", size, codec, signer);
}

/** `codec`, the size of its signature in bytes, and the signature. `codec` must end by itself. */
export function variableSizeSignature<A>(
  size: Codec<number>,
  codec: Codec<A>,
  signer: Signer,
): SealedCodec<A> {
  return signed("variableSizeSignature", size, codec, signer);
}
