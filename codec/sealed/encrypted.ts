import {
  type BinaryInput,
  ByteVector,
  type WebCryptoKey,
} from "../../bits/mod.ts";
import { nodeOf } from "../_engine/codec.ts";
import { CodecError } from "../codec_error.ts";
import type { Codec } from "../types.ts";
import { bytes } from "../values/binary.ts";
import { sealed } from "./_sealed.ts";
import type { SealedCodec } from "./sealed.ts";

/** Encrypts and decrypts whole messages. What it writes includes any IV and tag. */
export interface Cipher {
  /** Encrypts one message. */
  encrypt(data: Uint8Array<ArrayBuffer>): Promise<BinaryInput>;
  /** Decrypts one message, or rejects. */
  decrypt(data: Uint8Array<ArrayBuffer>): Promise<BinaryInput>;
}

/** The settings of {@linkcode aesGcm}. */
export interface AesGcmOptions {
  /** Bytes that are authenticated, but not written. */
  readonly additionalData?: BinaryInput;
  /** Gives each message's 12-byte IV, which must never repeat. The default is random. */
  readonly nextIv?: () => BinaryInput;
}

/** AES-GCM. A message is a 12-byte IV, the ciphertext and a 16-byte tag. */
export function aesGcm(key: WebCryptoKey, options: AesGcmOptions = {}): Cipher {
  const { nextIv = () => crypto.getRandomValues(new Uint8Array(12)) } = options;
  const additionalData = ByteVector.view(
    options.additionalData ?? ByteVector.empty,
  )
    .toUint8Array();
  const params = (iv: Uint8Array<ArrayBuffer>) => ({
    name: "AES-GCM",
    iv,
    additionalData,
  });
  return {
    async encrypt(data) {
      const iv = ByteVector.from(nextIv());
      if (iv.size !== 12) {
        throw new RangeError(
          `Cannot use ${iv.size} bytes as an IV: expected 12`,
        );
      }
      return iv.concat(
        await crypto.subtle.encrypt(params(iv.toUint8Array()), key, data),
      );
    },
    decrypt: (data) =>
      crypto.subtle.decrypt(params(data.slice(0, 12)), key, data.slice(12)),
  };
}

/**
 * `codec`, encrypted. It takes all of its input, so give it a frame if anything
 * follows. If `cipher` refuses the content, opening fails with `authentication-failed`.
 *
 * @example
 * ```ts
 * import * as c from "@x/bits/codec";
 * import assert from "node:assert/strict";
 *
 * const key = await crypto.subtle.generateKey({ name: "AES-GCM", length: 256 }, false, ["encrypt", "decrypt"]);
 * const secret = c.encrypted(c.utf8, c.aesGcm(key));
 * const bytes = secret.encode(await secret.seal("hello"));
 * assert.equal(await secret.decode(bytes).open(), "hello");
 * ```
 */
export function encrypted<A>(codec: Codec<A>, cipher: Cipher): SealedCodec<A> {
  return sealed<A, ByteVector>({
    name: "encrypted",
    owner: cipher,
    codec,
    wire: nodeOf(bytes()),
    close: async (content) =>
      ByteVector.from(await cipher.encrypt(content.toUint8Array())),
    async open(wire) {
      try {
        return ByteVector.view(await cipher.decrypt(wire.toUint8Array()))
          .toUint8Array();
      } catch (cause) {
        const reason = "Cannot decrypt: the content or the key is wrong";
        throw new CodecError("authentication-failed", reason, { cause });
      }
    },
  });
}
