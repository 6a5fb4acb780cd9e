import { hex } from "../../../../bits/mod.ts";
import {
  c,
  type Format,
  format,
  greedy,
  type Maker,
  nested,
  type Parts,
  sizeField,
  wrap,
} from "../_format.ts";

function offsetField({ rng }: Parts) {
  return rng.pick([c.uint(21), c.uint32L, c.uvint, c.uint24]);
}

/** A pointer with random options, for the inside of a region. */
function pointing(parts: Parts, target: Format): Format {
  const { rng } = parts;
  const offset = offsetField(parts);
  const options = {
    align: rng.pick([1, 1, 4]),
    order: rng.between(-1, 1),
    nullable: rng.flip(),
  };
  return format(
    () => c.pointer(offset, target.make(), options),
    () => options.nullable && rng.flip() ? undefined : target.value(),
  );
}

export const offsets: Maker[] = [
  nested((parts) => wrap(pointing(parts, parts.solid()), c.region)),
  nested((parts) => {
    const { rng, solid } = parts;
    const [a, b] = [
      pointing(parts, solid()),
      pointing(parts, pointing(parts, solid())),
    ];
    const step = rng.between(1, 4);
    return format(
      () =>
        c.region(
          c.tuple(a.make(), c.padTo(step), c.arrayOfN(c.uint(2), b.make())),
        ),
      () => [a.value(), rng.times(rng.below(4), b.value)],
    );
  }),
  nested((parts) => {
    const { rng } = parts;
    const [body, offset, size] = [
      parts.greedy(),
      offsetField(parts),
      sizeField(rng),
    ];
    const entry = (base: ReturnType<typeof c.provide<number>>) =>
      c.struct({ offset: c.derived(offset), size: c.derived(size) }).append((
        f,
      ) => ({
        body: c.pointer(f.offset, c.variableSizeBits(f.size, body.make()), {
          base,
        }),
      }));
    return format(
      () =>
        c.region(
          c.struct({ base: c.derived(offset) }).append(({ base }) => ({
            entries: c.arrayOfN(c.uint(2), entry(base)),
          })),
        ),
      () => ({
        entries: rng.times(rng.between(1, 3), () => ({ body: body.value() })),
      }),
    );
  }),
  nested((parts) => {
    const offset = offsetField(parts);
    return wrap(
      parts.solid(),
      (target) => c.region(c.pointer(offset, target, { base: c.position })),
    );
  }),
  greedy((parts) => {
    const offset = offsetField(parts);
    return wrap(
      parts.solid(),
      (target) => c.region(c.pointer(offset, target, { fromEnd: true })),
    );
  }),
  greedy((parts) => {
    const magic = hex`c0 de 5e a1`;
    const target = pointing(parts, parts.solid());
    return wrap(
      target,
      (inner) => c.region(c.findLast(magic, c.constant(magic).dropLeft(inner))),
    );
  }),
  greedy((parts) => {
    const offset = offsetField(parts);
    return wrap(
      parts.solid(),
      (target) =>
        c.region(
          c.lazyPointer(offset, target).xmap((lazy) => lazy.get(), c.Lazy.of),
        ),
    );
  }),
];
