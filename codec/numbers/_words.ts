// Between a bigint and its 32-bit words. A DataView does this faster than arithmetic
// on bigints, each step of which allocates.

import { scratch } from "./_bytes.ts";

function holding(high: number, low: number): DataView {
  const view = scratch();
  view.setInt32(0, low, true);
  view.setInt32(4, high, true);
  return view;
}

export function joined(high: number, low: number): bigint {
  return holding(high, low).getBigUint64(0, true);
}

export function joinedSigned(high: number, low: number): bigint {
  return holding(high, low).getBigInt64(0, true);
}

/** The low word of `value`, or with `index` 1 the next, as a signed integer. */
export function wordOf(value: bigint, index: number): number {
  const view = scratch();
  view.setBigInt64(0, value, true);
  return view.getInt32(index * 4, true);
}
