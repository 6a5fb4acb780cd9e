// deno-lint-ignore-file no-import-prefix -- in deno.json, every task would download it
// Each format as we write it, and in the library that was made for it.

import type { Buffer } from "node:buffer";
import type { Codec } from "@x/bits/codec";
import type { Message } from "../../../examples/formats/dns.ts";
import type { Sensor } from "../../../examples/formats/protobuf.ts";
import type { Value } from "../_types.ts";

export interface Contestant {
  decode(bytes: Buffer): Value;
  encode(value: Value): Uint8Array;
  /** Its own form of one of our values. This is not timed. */
  fromOurs?(value: Value): Value;
  /** The reverse. */
  toOurs?(value: Value): Value;
}

/** Pooled, since each rival gives a view of a shared buffer too. */
const POOLED = { pooled: true };

export function ours<A>(codec: Codec<A>): Contestant {
  return {
    decode: (bytes) => codec.decode(bytes),
    encode: (value) => codec.encode(value, POOLED),
  };
}

export async function avsc(): Promise<Contestant> {
  const { default: avro } = await import("npm:avsc@5.7.9");
  const { schema } = await import("../../../examples/formats/avro.ts");
  const type = avro.Type.forSchema(schema as Value);
  return {
    decode: (bytes) => type.fromBuffer(bytes),
    encode: (value) => type.toBuffer(value),
  };
}

export async function dnsPacket(): Promise<Contestant> {
  const dns: Value = (await import("npm:dns-packet@5.6.1")).default;
  const record = ({ name, type, class: klass, ttl, data }: Value) => (
    { name, type, class: klass, ttl, data }
  );
  return {
    decode: (bytes) => dns.decode(bytes),
    encode: (value) => dns.encode(value),
    fromOurs: (message: Message) => ({
      id: message.id,
      type: message.isResponse ? "response" : "query",
      flags: (message.recursionDesired ? dns.RECURSION_DESIRED : 0) |
        (message.recursionAvailable ? dns.RECURSION_AVAILABLE : 0),
      questions: message.questions,
      answers: message.answers,
    }),
    toOurs: (packet): Message => ({
      id: packet.id,
      isResponse: packet.flag_qr,
      opcode: packet.opcode,
      isAuthoritative: packet.flag_aa,
      isTruncated: packet.flag_tc,
      recursionDesired: packet.flag_rd,
      recursionAvailable: packet.flag_ra,
      z: (packet.flags >> 4) & 7,
      rcode: packet.rcode,
      questions: packet.questions,
      answers: packet.answers.map(record),
      authorities: packet.authorities.map(record),
      additionals: packet.additionals.map(record),
    }),
  };
}

export async function msgpackr(): Promise<Contestant> {
  // These two modules never load the native addon.
  const { Packr } = await import("npm:msgpackr@1.11.5/pack");
  const { Unpackr } = await import("npm:msgpackr@1.11.5/unpack");
  const packer = new Packr({ useRecords: false, variableMapSize: true });
  const unpacker = new Unpackr({ useRecords: false });
  return {
    decode: (bytes) => unpacker.unpack(bytes),
    encode: (value) => packer.pack(value),
  };
}

export async function protobufjs(): Promise<Contestant> {
  const { default: protobuf } = await import("npm:protobufjs@7.5.4");
  const { proto } = await import("../../../examples/formats/protobuf.ts");
  const { root } = protobuf.parse(proto);
  root.resolveAll();
  const type = root.lookupType("Sensor");
  return {
    decode: (bytes) => type.decode(bytes),
    encode: (value) => type.encode(value).finish(),
    fromOurs: (sensor) => type.fromObject(sensor),
    toOurs: ({ id, name, offset, labels, readings, place }): Sensor => ({
      id,
      name,
      offset,
      labels,
      readings,
      place: { ...place, unknown: [] },
      unknown: [],
    }),
  };
}
