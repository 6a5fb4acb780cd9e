// DNS messages (RFC 1035), with the commonest types of record.

import * as c from "@x/bits/codec";

/** A label, which is empty at the root, or the rest of the name from elsewhere. */
type Part = string | { rest: string };

const part: c.Codec<Part> = c.match(c.uint(2), [
  [0b00, c.string(c.uint(6))],
  [0b11, c.struct({ rest: c.pointer(c.uint(14), c.lazily(() => name)) })],
]);

function join(parts: Part[]): string {
  let name = "";
  for (const part of parts) {
    const text = typeof part === "string" ? part : part.rest;
    if (text !== "") name = name === "" ? text : `${name}.${text}`;
  }
  return name;
}

function split(name: string): Part[] {
  const parts = name === "" ? [] : name.split(".");
  parts.push("");
  return parts;
}

/** A name such as "example.com". It is written in full, with no pointer. */
export const name: c.Codec<string> = c
  .arrayUntil(part, (part) => part === "" || typeof part !== "string")
  .xmap(join, split);

const address = c.tuple(c.uint8, c.uint8, c.uint8, c.uint8).xmap(
  ([a, b, c, d]) => `${a}.${b}.${c}.${d}`,
  (text): [number, number, number, number] => {
    const parts = text.split(".");
    if (parts.length !== 4) throw new RangeError("Expected four numbers");
    return [+parts[0], +parts[1], +parts[2], +parts[3]];
  },
);

const types = { A: 1, NS: 2, CNAME: 5, PTR: 12, MX: 15, TXT: 16 };
const type = c.mappedEnum(c.uint16, types, { keepUnknown: true });
const klass = c.mappedEnum(c.uint16, { IN: 1, CH: 3 }, { keepUnknown: true });

const question = c.struct({ name, type, class: klass });

const record = question.append(({ type }) => ({
  ttl: c.uint32,
  data: c.variableSizeBytes(
    c.uint16,
    c.match(type, [
      ["A", address],
      [["NS", "CNAME", "PTR"], name],
      ["MX", c.struct({ preference: c.uint16, exchange: name })],
      ["TXT", c.array(c.uint8Array(c.uint8))],
    ], { fallback: c.uint8Array() }),
  ),
}));

export const message = c.struct({
  id: c.uint16,
  isResponse: c.bool,
  opcode: c.mappedEnum(c.uint(4), { QUERY: 0, STATUS: 2 }, {
    keepUnknown: true,
  }),
  isAuthoritative: c.bool,
  isTruncated: c.bool,
  recursionDesired: c.bool,
  recursionAvailable: c.bool,
  z: c.uint(3),
  rcode: c.mappedEnum(c.uint(4), { NOERROR: 0, SERVFAIL: 2, NXDOMAIN: 3 }, {
    keepUnknown: true,
  }),
  questionCount: c.derived(c.uint16),
  answerCount: c.derived(c.uint16),
  authorityCount: c.derived(c.uint16),
  additionalCount: c.derived(c.uint16),
}).append((header) => ({
  questions: c.arrayOfN(header.questionCount, question),
  answers: c.arrayOfN(header.answerCount, record),
  authorities: c.arrayOfN(header.authorityCount, record),
  additionals: c.arrayOfN(header.additionalCount, record),
}));

export type Message = c.Infer<typeof message>;
