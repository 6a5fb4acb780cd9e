// Finds a node's function in a precompiled module.
//
// The key is a digest of the very source that would be compiled here, so a
// function that is found is the right one, however old its module is.

import { crc32, crc32c } from "../../bits/mod.ts";
import type { Node } from "../_engine/node.ts";
import { type Direction, programOf } from "../_specialise/policy.ts";

/** The default export of a module that `precompile` wrote. */
export type Precompiled = Readonly<
  Record<string, (constants: never) => unknown>
>;

/** A codec that was used, and whose code the precompiled module lacks. */
export interface PrecompiledMiss {
  /** The codec, as its `toString` gives it. */
  readonly codec: string;
  /** What it was used for. */
  readonly direction: "decode" | "encode";
}

/** The length, and two CRCs whose polynomials share no factor: 64 bits of digest. */
export function keyOf(source: string): string {
  const bytes = new TextEncoder().encode(source);
  const parts = [bytes.length, crc32(bytes), crc32c(bytes)];
  return parts.map((part) => part.toString(36)).join("-");
}

export function lookUp(
  module: Precompiled,
  node: Node,
  direction: Direction,
  onMiss?: (miss: PrecompiledMiss) => void,
): unknown {
  const program = programOf(node, direction);
  if (!program) return undefined;
  const factory = module[keyOf(program.source)];
  if (factory) return factory(program.constants as never);
  onMiss?.({
    codec: node.toString(),
    direction: direction === "fastRead" ? "decode" : "encode",
  });
}
