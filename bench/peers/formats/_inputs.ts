// Seeded values of each format.

import type { Order } from "../../../examples/formats/avro.ts";
import type { Message } from "../../../examples/formats/dns.ts";
import type { Value } from "../../../examples/formats/msgpack.ts";
import type { Sensor } from "../../../examples/formats/protobuf.ts";
import { Random } from "../../../tests/codec/_random.ts";

const COUNT = 1000;

function word(rng: Random, least = 3, most = 12): string {
  const codes = rng.times(rng.between(least, most), () => rng.between(97, 122));
  return String.fromCharCode(...codes);
}

/** An integer of one to four bytes. */
function integer(rng: Random): number {
  return rng.below(2 ** rng.pick([6, 6, 13, 20, 27]));
}

function many<A>(make: (rng: Random) => A): () => A[] {
  return () => {
    const rng = new Random(1);
    return rng.times(COUNT, () => make(rng));
  };
}

export const orders = many((rng): Order => ({
  id: integer(rng) * 1000,
  customer: word(rng, 6, 20),
  isGift: rng.flip(),
  status: rng.pick(["OPEN", "PAID", "SENT"] as const),
  note: rng.flip() ? null : word(rng),
  total: integer(rng) / 100,
  lines: rng.times(rng.below(6), () => ({
    sku: word(rng),
    change: integer(rng) - 40,
  })),
}));

export const replies = many((rng): Message => {
  const host = () => `${word(rng)}.${word(rng)}.${rng.pick(["com", "org"])}`;
  const name = host();
  const answer = (): Message["answers"][number] => {
    const type = rng.pick(["A", "A", "CNAME", "MX"] as const);
    const data = type === "A"
      ? rng.bytes(4).join(".")
      : type === "MX"
      ? { preference: rng.below(50), exchange: host() }
      : host();
    return { name, type, class: "IN", ttl: rng.below(86400), data };
  };
  return {
    id: rng.below(65536),
    isResponse: true,
    opcode: "QUERY",
    isAuthoritative: false,
    isTruncated: false,
    recursionDesired: true,
    recursionAvailable: true,
    z: 0,
    rcode: "NOERROR",
    questions: [{ name, type: "A", class: "IN" }],
    answers: rng.times(rng.between(1, 4), answer),
    authorities: [],
    additionals: [],
  };
});

export const documents = many((rng): Value => ({
  id: integer(rng),
  name: word(rng, 6, 40),
  active: rng.flip(),
  score: integer(rng) + 0.1,
  parent: null,
  tags: rng.times(rng.below(5), () => word(rng)),
  samples: rng.times(rng.below(20), () => integer(rng) - 20),
  place: { city: word(rng), floor: rng.below(30) },
}));

export const sensors = many((rng): Sensor => ({
  id: integer(rng) + 1,
  name: word(rng, 6, 20),
  offset: -1 - integer(rng),
  labels: rng.times(rng.below(4), () => word(rng)),
  readings: rng.times(rng.between(1, 12), () => integer(rng)),
  place: { latitude: integer(rng) + 0.5, longitude: -0.25, unknown: [] },
  unknown: [],
}));
