import type { BitVector } from "../../bits/mod.ts";
import { BaseCodec, nodeOf } from "../_engine/codec.ts";
import { FAIL } from "../_engine/fault.ts";
import { type Node, wrapping } from "../_engine/node.ts";
import { CodecError } from "../codec_error.ts";
import type { Codec, DecodeOptions, EncodeOptions } from "../types.ts";
import type { Sealed, SealedCodec } from "./sealed.ts";

/** How content of type `A` becomes a wire value `W`, and back. */
export interface Sealing<A, W> {
  readonly name: string;
  /** Equal for two codecs only if one may write what the other has sealed. */
  readonly owner: unknown;
  readonly codec: Codec<A>;
  readonly wire: Node<W>;
  close(content: BitVector): Promise<W>;
  open(wire: W): Promise<Uint8Array | BitVector>;
  /** The content, if the wire value shows it. */
  peek?(wire: W): BitVector;
}

/** The nodes whose insides `explain` does not show. */
export const secret: WeakSet<Node> = /* @__PURE__ */ new WeakSet();

/** Whether `content` stands for the same value under `to` as under `from`. */
function isSameUnder<A>(
  from: Codec<A>,
  to: Codec<A>,
  content: BitVector | undefined,
): boolean {
  if (from === to) return true;
  try {
    if (content) {
      const value = from.decode(content);
      return to.encodeBits(value).equals(from.encodeBits(value));
    }
  } catch (error) {
    // A codec may go only one way, or accept only instances that it has made.
    if (!(error instanceof CodecError)) throw error;
  }
  return from.toString() === to.toString();
}

class SealedValue<A, W> implements Sealed<A> {
  #sealing: Sealing<A, W>;
  #wire: W;
  /** What `seal` encoded. */
  #content: BitVector | undefined;

  constructor(sealing: Sealing<A, W>, wire: W, content?: BitVector) {
    this.#sealing = sealing;
    this.#wire = wire;
    this.#content = content;
  }

  /** The wire value, if opening it under `sealing` would give the same content. */
  static wireOf<A, W>(value: unknown, sealing: Sealing<A, W>): W | undefined {
    if (!(value instanceof SealedValue)) return;
    const { owner, codec, peek } = value.#sealing;
    if (owner !== sealing.owner) return;
    const content = value.#content ?? peek?.(value.#wire);
    return isSameUnder(codec, sealing.codec, content) ? value.#wire : undefined;
  }

  async open(options?: DecodeOptions): Promise<A> {
    const { codec, open } = this.#sealing;
    return codec.decode(await open(this.#wire), options);
  }

  toString(): string {
    return `Sealed(${this.#sealing.name})`;
  }
}

export function sealed<A, W>(sealing: Sealing<A, W>): SealedCodec<A> {
  const { name, codec, wire, close } = sealing;
  const node = wrapping<W, Sealed<A>>(wire, name, {
    args: [codec],
    hidden: () => [wire as Node, nodeOf(codec) as Node],
    traits: wire.traits,
    read(r) {
      const value = r.read(wire);
      return value === FAIL ? FAIL : new SealedValue(sealing, value);
    },
    write(w, value) {
      const own = SealedValue.wireOf(value, sealing);
      return own ? w.write(wire, own) : w.refuse(
        value,
        name,
        "expected what this codec has sealed or decoded, as by await codec.seal(value)",
      );
    },
  });
  secret.add(node);
  return Object.assign(new BaseCodec(node), {
    async seal(value: unknown, options?: EncodeOptions) {
      const content = codec.encodeBits(value as A, options);
      return new SealedValue(sealing, await close(content), content);
    },
  });
}
