import * as c from "@x/bits/codec";

export interface Tree {
  id: number;
  children: Tree[];
}

const tree: c.Codec<Tree> = c.struct({
  id: c.vint,
  children: c.arrayOfN(c.uint8, c.lazily(() => tree)),
});

export const message = c.struct({
  signals: c.lsbFirst(c.struct({ gear: c.uint(4), rpm: c.uint(12) })),
  tenths: c.uint8.xmap((raw) => raw / 10, (value) => value * 10),
  name: c.string(c.uint8),
  tree,
});

/** It is left out of the module. */
export const unlisted = c.struct({ x: c.int16 });
