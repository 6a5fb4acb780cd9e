import {
  c,
  format,
  greedy,
  leaf,
  type Maker,
  oneOf,
  text,
} from "../_format.ts";

/** Writes "?" for what it lacks, as many encoders do, and a zero byte for "α". */
const greek = {
  name: "greek",
  decode: (bytes: Uint8Array) =>
    Array.from(bytes, (byte) => "αβγ"[byte] ?? "?").join(""),
  encode: (text: string) =>
    Uint8Array.from(text, (char) => "αβγ".indexOf(char)),
};

export const texts: Maker[] = [
  leaf(({ rng }) =>
    oneOf(rng, [
      c.cstring,
      c.string(c.vint),
      c.string(c.uint16L, { encoding: "utf-16be" }),
      c.nulTerminatedString({ encoding: "utf-16le" }),
    ], () =>
      text(rng, rng.flip() ? "ab" : "aé€😀Ā\ufeff"), {
      nearMiss: () =>
        text(rng, "a\0\udc00"),
    })
  ),
  leaf(({ rng }) =>
    oneOf(
      rng,
      [c.paddedString(4), c.paddedString(4, { pad: " " })],
      () => text(rng, "xy", 4),
      { nearMiss: () => text(rng, "x \0é", 4) },
    )
  ),
  leaf(({ rng }) =>
    oneOf(rng, [
      c.string(c.uint8, { encoding: greek }),
      c.nulTerminatedString({ encoding: greek }),
      c.paddedString(4, { encoding: greek }),
      c.paddedString(4, { encoding: greek, pad: "α" }),
    ], () =>
      text(rng, "βγ", 4), {
      nearMiss: () =>
        text(rng, "αβz", 4),
    })
  ),
  greedy(({ rng }) =>
    oneOf(rng, [c.utf16, c.utf16L], () => text(rng, "a€😀"), {
      nearMiss: () => text(rng, "a\ud800"),
    })
  ),
  greedy(({ rng }) =>
    format(() => c.ascii, () => text(rng, "a\0\x7f"), {
      nearMiss: () => text(rng, "aé"),
    })
  ),
  greedy(({ rng }) => format(() => c.utf8, () => text(rng, "aé€"))),
  greedy(({ rng }) => format(() => c.latin1, () => text(rng, "a\xff\x80"))),
];
