import type { Node } from "../_engine/node.ts";

/** The least and greatest value of each integer codec of a fixed width. */
export const integerRanges: WeakMap<Node, readonly [number, number]> =
  /* @__PURE__ */ new WeakMap();
