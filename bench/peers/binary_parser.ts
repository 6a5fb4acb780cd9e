// deno-lint-ignore-file no-import-prefix -- in deno.json, every task would download the peers
import { Parser } from "npm:binary-parser@2.3.0";
import type { Format, Library } from "./_types.ts";

function format(parser: Parser): Format {
  const all = new Parser().array("items", { type: parser, readUntil: "eof" });
  return {
    decodeAll: (bytes) => all.parse(bytes).items,
    decode: (bytes) => parser.parse(bytes),
  };
}

const text = new Parser().uint8("length").string("text", { length: "length" });

export default {
  aligned: [
    new Parser().uint32("id").uint16("channel").int16("delta").floatbe("value")
      .int32("count").uint8("flags").uint8("quality"),
    new Parser().floatle("x").floatle("y").floatle("z").uint8("r").uint8("g")
      .uint8("b"),
    new Parser().uint32le("order").int32le("price").uint16le("quantity").uint8(
      "side",
    ),
  ].map(format),
  bitFields: [
    new Parser().uint8("sync").bit1("error").bit1("start").bit1("priority")
      .bit13("pid").bit2("scrambling").bit2("adaptation").bit4("counter"),
    new Parser().bit4("version").bit4("ihl").bit6("dscp").bit2("ecn").uint16(
      "length",
    ).uint16("id").bit3("flags").bit13("offset"),
    new Parser().bit5("red").bit6("green").bit5("blue"),
  ].map(format),
  messages: [
    new Parser().uint32("id").uint8("userLength").uint16("bodyLength")
      .string("user", { length: "userLength" }).string("body", {
        length: "bodyLength",
      }),
    new Parser().nest("name", { type: text }).uint8("count").array("series", {
      length: "count",
      type: new Parser().uint8("unit").uint8("size").array("samples", {
        type: "int16le",
        length: "size",
      }),
    }),
    new Parser().uint32("time").uint8("tag").choice("event", {
      tag: "tag",
      choices: {
        0: new Parser().int16("x").int16("y"),
        1: text,
        2: new Parser().floatbe("level"),
      },
    }),
  ].map(format),
} satisfies Library;
