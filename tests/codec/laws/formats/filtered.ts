import { c, type Maker, nested, sizeField, wrap } from "../_format.ts";

export const filtered: Maker[] = [
  nested(({ rng, any }) => {
    const inverted = c.bits(sizeField(rng)).xmap(
      (x) => x.not(),
      (x) => x.not(),
    );
    return wrap(any(), (body) => c.filtered(body, inverted));
  }),
];
