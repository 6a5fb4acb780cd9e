import {
  c,
  format,
  greedy,
  leaf,
  type Maker,
  oneOf,
  text,
} from "../_format.ts";

export const texts: Maker[] = [
  leaf(({ rng }) =>
    oneOf(rng, [
      c.cstring,
      c.string(c.vint),
      c.string(c.uint16L, { encoding: "utf-16be" }),
      c.nulTerminatedString({ encoding: "utf-16le" }),
    ], () => text(rng, rng.flip() ? "ab" : "aé€😀Ā\ufeff"))
  ),
  leaf(({ rng }) =>
    oneOf(
      rng,
      [c.paddedString(4), c.paddedString(4, { pad: " " })],
      () => text(rng, "xy", 4),
    )
  ),
  greedy(({ rng }) => format(() => c.utf8, () => text(rng, "aé€"))),
  greedy(({ rng }) => format(() => c.latin1, () => text(rng, "a\xff\x80"))),
];
