// The comparison: each row is some work, its rivals and the ratio to aim for.

import { codecJob, streamJob } from "./_codec_jobs.ts";
import type { Format, Job, Kind } from "./_types.ts";

export interface Row {
  readonly work: string;
  /** The fastest of them counts. */
  readonly rivals: readonly string[];
  readonly target: number;
  readonly forbidsCodegen?: boolean;
  job(who: string): Job | Promise<Job>;
}

const modules: Record<string, string> = {
  "ours": "./ours.ts",
  "hand-written": "./by_hand.ts",
  "binary-parser": "./binary_parser.ts",
  "micro-packed": "./micro_packed.ts",
  "restructure": "./restructure.ts",
  "typed-binary": "./typed_binary.ts",
};
const encoders = ["micro-packed", "restructure", "typed-binary"];

function codec(
  work: string,
  rivals: string[],
  target: number,
  kind: Kind,
  action: keyof Format,
): Row {
  const job = async (who: string) =>
    codecJob((await import(modules[who])).default, kind, action);
  return { work, rivals, target, job };
}

const vectors = () => import("./_vector_jobs.ts");
const lists = ["uint8arraylist", "bl"];

export const rows: readonly Row[] = [
  codec(
    "Decode byte-aligned records",
    ["binary-parser"],
    1,
    "aligned",
    "decodeAll",
  ),
  codec(
    "Decode bit-field records",
    ["binary-parser"],
    1,
    "bitFields",
    "decodeAll",
  ),
  codec(
    "Decode byte-aligned records",
    ["hand-written"],
    1.3,
    "aligned",
    "decodeAll",
  ),
  codec(
    "Decode bit-field records",
    ["hand-written"],
    1.3,
    "bitFields",
    "decodeAll",
  ),
  codec(
    "Decode realistic messages",
    ["binary-parser"],
    1,
    "messages",
    "decodeAll",
  ),
  codec(
    "Decode one small message a call",
    ["binary-parser", ...encoders],
    0.25,
    "aligned",
    "decode",
  ),
  codec(
    "Encode byte-aligned records",
    ["hand-written"],
    1.3,
    "aligned",
    "encodeAll",
  ),
  codec(
    "Encode bit-field records",
    ["hand-written"],
    1.3,
    "bitFields",
    "encodeAll",
  ),
  codec("Encode byte-aligned records", encoders, 0.25, "aligned", "encodeAll"),
  codec("Encode one small message a call", encoders, 0.25, "aligned", "encode"),
  {
    ...codec(
      "The same, with `pooled: true`",
      encoders,
      0.25,
      "aligned",
      "encode",
    ),
    job: async (who) => {
      const module = await import(modules[who]);
      return codecJob(module.pooled ?? module.default, "aligned", "encode");
    },
  },
  {
    ...codec(
      "Decode without code generation",
      encoders,
      0.5,
      "aligned",
      "decodeAll",
    ),
    forbidsCodegen: true,
  },
  {
    ...codec(
      "Encode without code generation",
      encoders,
      0.5,
      "aligned",
      "encodeAll",
    ),
    forbidsCodegen: true,
  },
  {
    work: "`toChunkStream()` on 64 KiB chunks",
    rivals: ["our in-memory decode"],
    target: 1.5,
    job: (who) => streamJob(who === "ours" ? "chunks" : "memory", 200_000),
  },
  {
    work: "`toTransformStream()`",
    rivals: ["a bare TransformStream"],
    target: 1.25,
    job: (who) => streamJob(who === "ours" ? "values" : "bare", 20_000),
  },
  {
    work: "20,000 appends, then 2,000 reads",
    rivals: lists,
    target: 0.25,
    job: async (who) => (await vectors()).appendAndRead(who),
  },
  {
    work: "Append, and consume from the front",
    rivals: lists,
    target: 1.5,
    job: async (who) => (await vectors()).appendAndConsume(who, 0),
  },
  {
    work: "The same, with 64 KiB waiting",
    rivals: lists,
    target: 1.5,
    job: async (who) => (await vectors()).appendAndConsume(who, 65536),
  },
  {
    work: "xor, not and population count on 1 MiB",
    rivals: ["a Uint32Array loop"],
    target: 1.3,
    job: async (who) => (await vectors()).bitwise(who, true),
  },
  {
    work: "The same, unaligned",
    rivals: ["a Uint32Array loop"],
    target: 2.5,
    job: async (who) => (await vectors()).bitwise(who, false),
  },
  {
    work: "Hex and base64 on 1 MiB, both ways",
    rivals: ["the native methods"],
    target: 1.2,
    job: async (who) => (await vectors()).bases(who),
  },
];
