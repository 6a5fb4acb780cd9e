// MQTT 3.1.1 control packets, from the public API alone.
import assert from "node:assert/strict";
import { ByteVector, hex, StreamDecoder } from "@x/bits";
import * as c from "@x/bits/codec";
import {
  assertCodes,
  assertSame,
  assertUndecodable,
  assertUnencodable,
} from "../codec/_support.ts";

const remainingLength = c.limitedSizeBytes(4, c.uvint);
const text = c.string(c.uint16);
const binary = c.bytes(c.uint16);
const packetId = c.uint16.downcast((id) => id > 0, { expected: "1 or more" });
const qos = c.uint(2).downcast((n) => n < 3, { expected: "0, 1 or 2" });
const zeros = (bits: number) => c.constant(c.uint(bits), 0);
const oneOrMore = <A>(codec: c.Codec<A>) =>
  c.array(codec).downcast((all) => all.length > 0, { expected: "an element" });

const connect = c.struct({
  protocol: c.constant(text, "MQTT"),
  version: c.constant(4),
  hasUserName: c.derived(c.bool),
  hasPassword: c.derived(c.bool),
  willRetain: c.derived(c.bool),
  willQos: c.derived(qos),
  hasWill: c.derived(c.bool),
  cleanSession: c.bool,
  reserved: zeros(1),
  keepAlive: c.uint16,
  clientId: text,
}).append(({ hasUserName, hasPassword, willRetain, willQos, hasWill }) => ({
  will: c.optional(
    hasWill,
    c.struct({ qos: willQos, retain: willRetain, topic: text, body: binary }),
  ),
  // With no will, its flags must be zero.
  noWill: c.conditional(
    hasWill.map((has) => !has),
    c.constant(willQos, 0).dropRight(c.constant(willRetain, false)),
  ),
  userName: c.optional(hasUserName, text),
  password: c.optional(hasPassword, binary),
}));

const connack = c.struct({
  reserved: zeros(7),
  sessionPresent: c.bool,
  code: c.mappedEnum(c.uint8, {
    accepted: 0,
    badVersion: 1,
    badClientId: 2,
    unavailable: 3,
    badCredentials: 4,
    notAuthorised: 5,
  }),
});
const subscribe = c.struct({
  packetId,
  filters: oneOrMore(c.struct({ filter: text, reserved: zeros(6), qos })),
});
const suback = c.struct({
  packetId,
  codes: oneOrMore(
    c.mappedEnum(c.uint8, { qos0: 0, qos1: 1, qos2: 2, failure: 0x80 }),
  ),
});
const unsubscribe = c.struct({ packetId, filters: oneOrMore(text) });
const ack = c.struct({ packetId });

// The flags stand before the length, but belong to the case after it.
const packet = c.struct({
  type: c.derived(c.uint(4)),
  dup: c.derived(c.bool),
  level: c.derived(qos),
  retain: c.derived(c.bool),
}).append(({ type, dup, level, retain }) => {
  const flags = (bits: 0b0000 | 0b0010) =>
    c.struct({
      dup: c.constant(dup, false),
      level: c.constant(level, bits >> 1),
      retain: c.constant(retain, false),
    });
  const publish = c.struct({ dup, qos: level, retain, topic: text })
    .append(({ qos }) => ({
      packetId: c.conditional(qos.map((n) => n > 0), packetId),
      payload: c.bytes(),
    }));
  return {
    body: c.union("type", type, {
      connect: [1, flags(0).concat(connect)],
      connack: [2, flags(0).concat(connack)],
      publish: [3, publish],
      puback: [4, flags(0).concat(ack)],
      pubrec: [5, flags(0).concat(ack)],
      pubrel: [6, flags(2).concat(ack)],
      pubcomp: [7, flags(0).concat(ack)],
      subscribe: [8, flags(2).concat(subscribe)],
      suback: [9, flags(0).concat(suback)],
      unsubscribe: [10, flags(2).concat(unsubscribe)],
      unsuback: [11, flags(0).concat(ack)],
      pingreq: [12, flags(0)],
      pingresp: [13, flags(0)],
      disconnect: [14, flags(0)],
    }, {
      framing: (body) => c.variableSizeBytes(remainingLength, body.complete()),
    }),
  };
}).unwrap();
type Packet = c.Infer<typeof packet>;

const anonymous = {
  type: "connect",
  cleanSession: true,
  keepAlive: 10,
  clientId: "c",
  will: undefined,
  userName: undefined,
  password: undefined,
} as const;
const message = {
  type: "publish",
  dup: false,
  qos: 0,
  retain: false,
  topic: "a/b",
  packetId: undefined,
  payload: hex`6869`,
} as const;

const examples: [Packet, string][] = [
  [anonymous, "10 0d 0004 4d515454 04 02 000a 0001 63"],
  [
    {
      ...anonymous,
      will: { qos: 1, retain: false, topic: "w", body: hex`ff` },
      userName: "u",
      password: hex`70`,
    },
    "10 19 0004 4d515454 04 ce 000a 0001 63 0001 77 0001 ff 0001 75 0001 70",
  ],
  [{ type: "connack", sessionPresent: true, code: "accepted" }, "20 02 01 00"],
  [message, "30 07 0003 612f62 6869"],
  [
    { ...message, dup: true, qos: 2, retain: true, packetId: 10 },
    "3d 09 0003 612f62 000a 6869",
  ],
  [{ type: "puback", packetId: 10 }, "40 02 000a"],
  [{ type: "pubrec", packetId: 10 }, "50 02 000a"],
  [{ type: "pubrel", packetId: 10 }, "62 02 000a"],
  [{ type: "pubcomp", packetId: 10 }, "70 02 000a"],
  [
    {
      type: "subscribe",
      packetId: 10,
      filters: [{ filter: "a/b", qos: 1 }, { filter: "c/d", qos: 2 }],
    },
    "82 0e 000a 0003 612f62 01 0003 632f64 02",
  ],
  [
    { type: "suback", packetId: 10, codes: ["qos0", "qos2", "failure"] },
    "90 05 000a 00 02 80",
  ],
  [{ type: "unsubscribe", packetId: 10, filters: ["a"] }, "a2 05 000a 0001 61"],
  [{ type: "unsuback", packetId: 10 }, "b0 02 000a"],
  [{ type: "pingreq" }, "c0 00"],
  [{ type: "pingresp" }, "d0 00"],
  [{ type: "disconnect" }, "e0 00"],
];

Deno.test("MQTT: every type of packet", () => {
  for (const [value, bytes] of examples) assertCodes(packet, value, bytes);
});

Deno.test("MQTT: the remaining length takes one to four bytes", () => {
  for (
    const [length, bytes] of [
      [0, "00"],
      [127, "7f"],
      [128, "8001"],
      [16_383, "ff7f"],
      [16_384, "808001"],
      [2_097_151, "ffff7f"],
      [2_097_152, "80808001"],
      [268_435_455, "ffffff7f"],
    ] as const
  ) assertCodes(remainingLength, length, bytes);
  assertUndecodable(remainingLength, "8080808001", {});
  assertUnencodable(remainingLength, 268_435_456);

  const long = { ...message, payload: ByteVector.low(316) };
  assert.equal(packet.encodeBits(long).take(24).toHex(), "30c102");
});

Deno.test("MQTT: a packet id goes with a QoS above zero", () => {
  assertUnencodable(packet, { ...message, packetId: 1 });
  assertUnencodable(packet, { ...message, qos: 1 });
  assertUnencodable(packet, { ...message, qos: 1, packetId: 0 });
  assertUnencodable(packet, { ...message, qos: 3, packetId: 1 });
});

Deno.test("MQTT: malformed packets are refused", () => {
  const invalid = { kind: "invalid-value" };
  assertUndecodable(packet, "f0 00", { kind: "unknown-discriminator" });
  assertUndecodable(packet, "c0 01 00", { kind: "trailing-bits" });
  assertUndecodable(packet, "c1 00", invalid);
  assertUndecodable(packet, "60 02 000a", invalid);
  assertUndecodable(packet, "36 05 0001 61 000a", invalid);
  assertUndecodable(packet, "30 03 0001 ff", invalid);
  assertUndecodable(packet, "82 02 000a", invalid);
  // A will's QoS, with no will.
  assertUndecodable(packet, "10 0d 0004 4d515454 04 0a 000a 0001 63", invalid);
});

Deno.test("MQTT: a stream does not depend on its chunks", () => {
  const wire = ByteVector.fromHex(examples.map(([, bytes]) => bytes).join(""));
  for (const size of [1, 2, 5, wire.size]) {
    assertSame(
      [...StreamDecoder.many(packet).decode(wire.grouped(size))],
      examples.map(([value]) => value),
    );
  }
});
