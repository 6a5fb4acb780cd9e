import type { BitVector } from "../../bits/mod.ts";
import { BaseCodec } from "../_engine/codec.ts";
import { FAIL } from "../_engine/fault.ts";
import { type Node, wrapping } from "../_engine/node.ts";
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
}

/** The nodes whose insides `explain` does not show. */
export const secret: WeakSet<Node> = /* @__PURE__ */ new WeakSet();

class SealedValue<A, W> implements Sealed<A> {
  #sealing: Sealing<A, W>;
  #wire: W;

  constructor(sealing: Sealing<A, W>, wire: W) {
    this.#sealing = sealing;
    this.#wire = wire;
  }

  static wireOf<W>(value: unknown, owner: unknown): W | undefined {
    const isOwn = value instanceof SealedValue &&
      value.#sealing.owner === owner;
    return isOwn ? value.#wire : undefined;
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
  const { name, owner, codec, wire, close } = sealing;
  const node = wrapping<W, Sealed<A>>(wire, name, {
    args: [codec],
    traits: wire.traits,
    read(r) {
      const value = r.read(wire);
      return value === FAIL ? FAIL : new SealedValue(sealing, value);
    },
    write(w, value) {
      const own = SealedValue.wireOf<W>(value, owner);
      return own ? w.write(wire, own) : w.refuse(
        value,
        name,
        "expected what this codec has sealed or decoded",
      );
    },
  });
  secret.add(node);
  return Object.assign(new BaseCodec(node), {
    seal: async (value: A, options?: EncodeOptions) =>
      new SealedValue(sealing, await close(codec.encodeBits(value, options))),
  });
}
