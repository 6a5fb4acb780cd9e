import { show } from "../../bits/_internal.ts";
import type { BinaryInput, BitVector } from "../../bits/mod.ts";
import { CodecError } from "../codec_error.ts";
import { fieldOf } from "../products/_fields.ts";
import { product } from "../products/_product.ts";
import type {
  Attempt,
  Codec,
  DecodeOptions,
  Decoder,
  DecodeResult,
  EncodeOptions,
  Encoder,
  SizeBound,
} from "../types.ts";
import { chained, consuming, standingAlone } from "./chosen.ts";
import { asOutput } from "./claims.ts";
import {
  attempting,
  type Convert,
  mapped,
  noDecode,
  noEncode,
  partial,
  same,
  testing,
} from "./convert.ts";
import { FAIL } from "./fault.ts";
import { GREEDY, type Node, wrapping } from "./node.ts";
import { decode, decodePrefix, encode, encodeBits, encodeInto } from "./run.ts";

export function nodeOf<A>(codec: Decoder<A> | Encoder<A>): Node<A> {
  if (codec instanceof BaseCodec) return codec.node;
  throw new TypeError(`Cannot use ${show(codec)} as a codec`);
}

export function codecOf<A>(node: Node<A>): Codec<A> {
  return new BaseCodec(node);
}

const renamed = /* @__PURE__ */ new WeakSet<object>();

/** Whether the name of `node` is a user's description, and so says nothing certain. */
export function isRenamed(node: Node): boolean {
  return renamed.has(node);
}

function caught<T>(run: () => T): T | { ok: false; error: CodecError } {
  try {
    return run();
  } catch (error) {
    if (error instanceof CodecError) return { ok: false, error };
    throw error;
  }
}

/** The one class behind `Decoder`, `Encoder` and `Codec`, which document it. */
export class BaseCodec<A> implements Codec<A> {
  #node: Node<A>;
  #written: Node<A> | undefined;

  constructor(node: Node<A>) {
    this.#node = node;
  }

  get node(): Node<A> {
    return this.#node;
  }

  #output(): Node<A> {
    const node = standingAlone(this.node);
    return this.#written ??= asOutput(node);
  }

  get sizeBound(): SizeBound {
    const { min, max } = this.node;
    return {
      lowerBound: min,
      upperBound: max < Infinity ? max : undefined,
      exact: min === max ? min : undefined,
    };
  }

  toString(): string {
    return this.node.toString();
  }

  decode(input: BinaryInput, options?: DecodeOptions): A {
    return decode(standingAlone(this.node), input, options);
  }

  decodePrefix(input: BinaryInput, options?: DecodeOptions): DecodeResult<A> {
    return decodePrefix(standingAlone(this.node), input, options);
  }

  tryDecode(
    input: BinaryInput,
    options?: DecodeOptions,
  ): Attempt<A, CodecError> {
    return caught(() => ({ ok: true, value: this.decode(input, options) }));
  }

  tryDecodePrefix(
    input: BinaryInput,
    options?: DecodeOptions,
  ): ReturnType<Decoder<A>["tryDecodePrefix"]> {
    return caught(() => ({ ok: true, ...this.decodePrefix(input, options) }));
  }

  encode(
    value: A,
    options?: EncodeOptions & { readonly pooled?: boolean },
  ): Uint8Array<ArrayBuffer> {
    return encode(this.#output(), value, options);
  }

  encodeBits(value: A, options?: EncodeOptions): BitVector {
    return encodeBits(this.#output(), value, options);
  }

  encodeInto(
    value: A,
    target: Uint8Array,
    options?: EncodeOptions & { readonly offset?: number },
  ): number {
    return encodeInto(
      this.#output(),
      value,
      target,
      options?.offset ?? 0,
      options,
    );
  }

  tryEncode(
    value: A,
    options?: EncodeOptions,
  ): Attempt<Uint8Array<ArrayBuffer>, CodecError> {
    return caught(() => ({ ok: true, value: this.encode(value, options) }));
  }

  xmap<B>(decode: Convert<A, B>, encode: Convert<B, A>): Codec<B> {
    return codecOf(mapped(this.node, decode, encode));
  }

  map<B>(decode: (value: A) => B): Decoder<B> {
    return this.xmap(decode, noEncode);
  }

  emap<B>(decode: (value: A) => Attempt<B>): Decoder<B> {
    return this.xmap(attempting(decode), noEncode);
  }

  contramap<B>(encode: (value: B) => A): Encoder<B> {
    return this.xmap<B>(noDecode, encode);
  }

  pcontramap<B>(encode: (value: B) => A | undefined): Encoder<B> {
    return this.xmap<B>(noDecode, partial(encode));
  }

  econtramap<B>(encode: (value: B) => Attempt<A>): Encoder<B> {
    return this.xmap<B>(noDecode, attempting(encode));
  }

  exmap<B>(
    decode: (value: A) => Attempt<B>,
    encode: (value: B) => Attempt<A>,
  ): Codec<B> {
    return this.xmap(attempting(decode), attempting(encode));
  }

  narrow<B>(
    decode: (value: A) => Attempt<B>,
    encode: (value: B) => A,
  ): Codec<B> {
    return this.xmap(attempting(decode), encode);
  }

  widen<B>(
    decode: (value: A) => B,
    encode: (value: B) => Attempt<A>,
  ): Codec<B> {
    return this.xmap(decode, attempting(encode));
  }

  widenOpt<B>(
    decode: (value: A) => B,
    encode: (value: B) => A | undefined,
  ): Codec<B> {
    return this.xmap(decode, partial(encode));
  }

  upcast<B>(isOwn: (value: A | B) => value is A): Codec<A | B> {
    return this.xmap<A | B>(same, testing(isOwn) as Convert<A | B, A>);
  }

  downcast<B extends A>(
    test: (value: A) => boolean,
    options?: { readonly expected?: string },
  ): Codec<B> {
    const check = testing(test, options?.expected) as Convert<A, B>;
    return this.xmap(check, check);
  }

  as<B extends A>(type: new (value: A) => B): Codec<B> {
    return this.xmap<B>((value) => new type(value), same);
  }

  unit(value: A): Codec<void> {
    return codecOf(mapped<A, void>(this.node, () => {}, () => value, true));
  }

  decodeOnly<B>(this: Decoder<B>): Codec<B> {
    const inner = nodeOf(this);
    return codecOf(wrapping<B>(inner, "decodeOnly", {
      write: (w) => w.raise(noEncode()),
      shape: { read: (g) => g.read(inner), isOrderFree: true },
    }));
  }

  encodeOnly<B>(this: Encoder<B>): Codec<B> {
    const inner = nodeOf(this);
    return codecOf(wrapping<B>(inner, "encodeOnly", {
      read: (r) => r.raise(noDecode()),
      write(w, value) {
        const claims = w.claims.length;
        if (w.write(inner, value)) return FAIL;
        // Nothing will decode it, so nothing can misread it.
        w.claims.length = claims;
      },
    }));
  }

  dropLeft<B>(this: Codec<void>, next: Codec<B>): Codec<B> {
    return only(1, nodeOf(this), nodeOf(next));
  }

  dropRight(next: Codec<void>): Codec<A> {
    return only(0, this.node, nodeOf(next));
  }

  flatZip<B>(next: (value: A) => Decoder<B>): Codec<[A, B]> {
    return codecOf(chained(this.node, (value) => nodeOf(next(value))));
  }

  flatMap<B>(next: (value: A) => Decoder<B>): Decoder<B> {
    return this.consume(next, noEncode);
  }

  consume<B>(next: (value: A) => Decoder<B>, first: Convert<B, A>): Codec<B> {
    return codecOf(consuming(this.node, (value) => nodeOf(next(value)), first));
  }

  complete(): Codec<A> {
    const inner = this.node;
    return codecOf(wrapping<A>(inner, "complete", {
      traits: GREEDY,
      read(r) {
        const value = r.read(inner);
        if (value === FAIL) return FAIL;
        if (r.waitForEnd()) return FAIL;
        if (r.finish()) return FAIL;
        return value;
      },
      shape: {
        read(g) {
          const value = g.read(inner);
          g.step("cursor.waitForEnd()");
          g.if("pos !== end", () => g.step("cursor.finish()"));
          return value;
        },
        write: (g, value) => g.write(inner, value),
        isOrderFree: true,
      },
    }));
  }

  compact(): Codec<A> {
    const inner = this.node;
    return codecOf(wrapping<A>(inner, "compact", {
      read(r) {
        const { copies } = r;
        r.copies = true;
        const value = r.read(inner);
        r.copies = copies;
        return value;
      },
    }));
  }

  withContext(name: string): Codec<A> {
    return codecOf(product<A>("only", [fieldOf(name, this.node)]));
  }

  withToString(description: string): Codec<A> {
    const { traits, shape, span } = this.node;
    const init = { args: undefined, traits, shape, span };
    const node = wrapping(this.node, description, init);
    renamed.add(node);
    return codecOf(node);
  }
}

/** The nodes in a row, with the value of the one at `index`. */
function only<A>(index: number, ...nodes: Node[]): Codec<A> {
  return codecOf(product(
    "only",
    nodes.map((node, i) => ({
      ...fieldOf(undefined, node),
      isKept: i === index && !node.isUnit,
    })),
  ));
}
