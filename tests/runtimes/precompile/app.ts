// A program that runs on a precompiled module, and reports on it.

import { hex, StreamDecoder } from "@x/bits";
import * as c from "@x/bits/codec";
import { message, unlisted } from "./formats.ts";

export interface Report {
  readonly decoded: unknown;
  readonly encoded: string;
  readonly streamed: number;
  readonly error: string | undefined;
  readonly unlisted: unknown;
  /** How many of the module's functions ran. */
  readonly functionsRun: number;
  readonly misses: c.PrecompiledMiss[];
}

type Code = (...args: unknown[]) => unknown;

/** `module`, with each function noting in `keys` that it has run. */
function watched(module: c.Precompiled, keys: Set<string>): c.Precompiled {
  return Object.fromEntries(
    Object.entries(module).map(([key, factory]) => [key, (constants: never) => {
      const code = factory(constants) as Code;
      return (...args: unknown[]) => {
        keys.add(key);
        return code(...args);
      };
    }]),
  );
}

export function start(
  module: c.Precompiled,
  specialise: c.Configuration["specialise"],
): () => Report {
  const keys = new Set<string>();
  const misses: c.PrecompiledMiss[] = [];
  c.configure({
    specialise,
    precompiled: watched(module, keys),
    onPrecompiledMiss: (miss) => misses.push(miss),
  });

  return () => {
    const bytes = hex`c3ab 05 026869 01 01 8001 00`;
    const decoded = message.decode(bytes);
    const many = Uint8Array.from(Array(1000).fill([...bytes]).flat());
    const cut = message.tryDecode(bytes.dropRight(1));
    // Often enough to get warm.
    const small = Array.from(
      { length: 1000 },
      () => unlisted.decode(hex`ffff`),
    );
    return {
      decoded,
      encoded: message.encodeBits(decoded).toHex(),
      streamed: [...StreamDecoder.many(message).decode(many)].length,
      error: cut.ok ? undefined : cut.error.path.join("."),
      unlisted: small.at(-1),
      functionsRun: keys.size,
      misses,
    };
  };
}
