import * as c from "@x/bits/codec";

/** The code of a format whose parts could tempt a generator to ask what the runtime has. */
export function precompiledSource(): string {
  const record = c.struct({
    count: c.derived(c.uint8),
    flags: c.lsbFirst(c.tuple(c.uint(3), c.int(5))),
    half: c.float16,
    wide: c.int64L,
    name: c.string(c.uvint),
  }).append(({ count }) => ({
    items: c.arrayOfN(count, c.match(c.uint8, [[0, c.zint], [1, c.cstring]])),
  }));
  return c.precompile([record]);
}
