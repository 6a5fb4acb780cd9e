import type { Node } from "../_engine/node.ts";
import type { Shape } from "./generator.ts";

export function mapShape(inner: Node, decode: unknown, encode: unknown): Shape {
  return {
    read: (g) => g.call(decode, g.read(inner)),
    write: (g, value) => g.write(inner, g.call(encode, value)),
  };
}
