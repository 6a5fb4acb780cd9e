import * as c from "@x/bits/codec";

export type Path = "closures" | "specialised" | "specialised when warm";

/** Builds a struct, and gives a function that decodes it and says what called a field's mapping. */
function spyOnCaller(): () => string {
  let caller = "";
  const spy = c.uint8.xmap((value) => {
    // After the message and this function's own frame.
    caller = new Error().stack!.split("\n")[2];
    return value;
  }, (value) => value);
  const codec = c.struct({ spy, rest: c.uint8 });

  return () => {
    codec.decode(new Uint8Array(2));
    return caller;
  };
}

/** Sets the mode, and gives a function that finds out which code decodes a struct built now. */
export function probe(specialise: c.Configuration["specialise"]): () => Path {
  c.configure({ specialise: "never" });
  const closure = spyOnCaller()();
  c.configure({ specialise });
  const findCaller = spyOnCaller();

  return () => {
    const seen = Array.from({ length: 1000 }, () => findCaller() !== closure);
    if (!seen.includes(true)) return "closures";
    return seen.includes(false) ? "specialised when warm" : "specialised";
  };
}
