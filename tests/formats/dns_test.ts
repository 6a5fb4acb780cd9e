// deno-lint-ignore-file no-import-prefix -- in deno.json, every task would download it
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import dns from "npm:dns-packet@5.6.1";
import { hex } from "@x/bits";
import { message, name } from "../../examples/formats/dns.ts";

// example.com is an alias of www.example.com, whose address follows.
const reply = hex`
  1234 8180 0001 0002 0000 0000
  07 6578616d706c65 03 636f6d 00  0001 0001
  c00c 0005 0001 0000003c 0006 03777777 c00c
  c029 0001 0001 0000003c 0004 c0000201
`.toUint8Array();

Deno.test("a reply with compressed names reads and writes as in dns-packet", () => {
  const theirs = dns.decode(Buffer.from(reply));
  const ours = message.decode(reply);
  assert.deepEqual(ours.questions, theirs.questions);
  assert.deepEqual(
    ours.answers.map((answer) => ({ ...answer, flush: false })),
    theirs.answers,
  );
  assert.equal(ours.answers[1].name, "www.example.com");
  assert.deepEqual(Buffer.from(message.encode(ours)), dns.encode(theirs));
});

Deno.test("a name that points at itself, or has a bad label, is an error", () => {
  assert.throws(() => name.decode(hex`c000`), { kind: "limit-exceeded" });
  assert.throws(() => name.encode("a".repeat(64)), { kind: "invalid-value" });
  assert.throws(() => name.encode("a..b"), { kind: "invalid-value" });
});
