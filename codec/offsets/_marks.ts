// What `explain` needs to know of pointers, without importing them.

import type { Fault } from "../_engine/fault.ts";

/** The nodes that lead to a target, and whether they leave it unread. */
export const pointerKinds: WeakMap<object, "eager" | "lazy"> =
  /* @__PURE__ */ new WeakMap();

/** For a fault about an offset outside its region, that offset. */
export const refusedPlaces: WeakMap<Fault, number> =
  /* @__PURE__ */ new WeakMap();
