import * as c from "@x/bits/codec";

export type Path = "closures" | "specialised" | "specialised when warm";

/** Builds a struct, and gives a function that finds out which code decodes it. */
export function probe(): () => Path {
  let isGenerated = false;
  const spy = c.uint8.xmap((value) => {
    isGenerated = /specialised\d/.test(new Error().stack!);
    return value;
  }, (value) => value);
  const codec = c.struct({ spy, rest: c.uint8 });

  return () => {
    const seen = Array.from({ length: 1000 }, () => {
      codec.decode(new Uint8Array(2));
      return isGenerated;
    });
    if (!seen.includes(true)) return "closures";
    return seen.includes(false) ? "specialised when warm" : "specialised";
  };
}
