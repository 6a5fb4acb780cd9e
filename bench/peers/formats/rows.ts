// Real formats, against the library that was written for each. One call takes one message.

import { Buffer } from "node:buffer";
import type { Codec } from "@x/bits/codec";
import type { Row } from "../_rows.ts";
import type { Job, Value } from "../_types.ts";
import * as contestants from "./_contestants.ts";
import * as inputs from "./_inputs.ts";

interface Format {
  readonly rival: string;
  values(): Value[];
  codec(): Promise<Codec<Value>>;
  loadRival(): Promise<contestants.Contestant>;
}

const avro: Format = {
  rival: "avsc",
  values: inputs.orders,
  codec: async () => (await import("../../../examples/formats/avro.ts")).order,
  loadRival: contestants.avsc,
};

const dns: Format = {
  rival: "dns-packet",
  values: inputs.replies,
  codec: async () => (await import("../../../examples/formats/dns.ts")).message,
  loadRival: contestants.dnsPacket,
};

const msgpack: Format = {
  rival: "msgpackr",
  values: inputs.documents,
  codec: async () =>
    (await import("../../../examples/formats/msgpack.ts")).msgpack,
  loadRival: contestants.msgpackr,
};

const msgpackByFlatMap: Format = {
  ...msgpack,
  codec: async () => (await import("./_msgpack_by_flat_map.ts")).msgpack,
};

const protobuf: Format = {
  rival: "protobufjs",
  values: inputs.sensors,
  codec: async () =>
    (await import("../../../examples/formats/protobuf.ts")).sensor,
  loadRival: contestants.protobufjs,
};

async function contestantOf(format: Format, who: string) {
  if (who !== "ours") return format.loadRival();
  return contestants.ours(await format.codec());
}

function valuesFor(format: Format, { fromOurs }: contestants.Contestant) {
  return fromOurs ? format.values().map(fromOurs) : format.values();
}

async function decoding(format: Format, who: string): Promise<Job> {
  const rival = await format.loadRival();
  const messages = valuesFor(format, rival).map((value) =>
    Buffer.from(rival.encode(value))
  );
  const { decode, toOurs = (value) => value } = await contestantOf(format, who);
  return {
    units: messages.length,
    run() {
      // Each value is dropped, as a server would. Keeping them all makes V8 allocate
      // in its old space in some runs and not in others, which doubles the time.
      let last;
      for (const message of messages) last = decode(message);
      // The results are compared as JSON, after the timing.
      const all = () => messages.map((message) => toOurs(decode(message)));
      return { last, toJSON: all };
    },
  };
}

async function encoding(format: Format, who: string): Promise<Job> {
  const contestant = await contestantOf(format, who);
  const values = valuesFor(format, contestant);
  return {
    units: values.length,
    run: () => values.map((value) => contestant.encode(value)),
  };
}

function row(
  work: string,
  job: typeof decoding,
  format: Format,
  target: number,
): Row {
  return {
    work,
    rivals: [format.rival],
    target,
    job: (who) => job(format, who),
  };
}

export const rows: readonly Row[] = [
  row("Decode Avro records", decoding, avro, 0.75),
  row("Decode DNS replies", decoding, dns, 0.7),
  row("Decode MessagePack, by `match`", decoding, msgpack, 1),
  row("Decode MessagePack, by `flatMap`", decoding, msgpackByFlatMap, 1.5),
  row("Decode protobuf messages", decoding, protobuf, 1),
  row("Encode Avro records, pooled", encoding, avro, 1),
  row("Encode DNS replies, pooled", encoding, dns, 1),
  row("Encode MessagePack, pooled", encoding, msgpack, 1),
  row("Encode protobuf messages, pooled", encoding, protobuf, 1),
];
