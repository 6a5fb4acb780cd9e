// The comparison: each row is some work, its rivals and the ratio to aim for.

import type { Format, Job, Kind, Library } from "./_types.ts";
import { rows as formatRows } from "./formats/rows.ts";
import { rows as integrityRows } from "./integrity/rows.ts";
import { rows as offsetRows } from "./offsets/rows.ts";
import { rows as readingRows } from "./reading/rows.ts";

export interface Row {
  /** Rows that start with "Decode" run on Node and Bun too. */
  readonly work: string;
  /** The fastest of them counts. */
  readonly rivals: readonly string[];
  readonly target: number;
  readonly forbidsCodegen?: boolean;
  /** A contestant is measured once for all the rows that give it the same name here. */
  measurement?(who: string): string;
  job(who: string): Job | Promise<Job>;
}

// Each is loaded only in the process that times it.
const libraries: Record<string, () => Promise<{ default: Library }>> = {
  "ours": () => import("./ours.ts"),
  "hand-written": () => import("./by_hand.ts"),
  "binary-parser": () => import("./binary_parser.ts"),
  "micro-packed": () => import("./micro_packed.ts"),
  "restructure": () => import("./restructure.ts"),
  "typed-binary": () => import("./typed_binary.ts"),
};
const codecJobs = () => import("./_codec_jobs.ts");
const vectors = () => import("./_vector_jobs.ts");

const byHand = ["hand-written"];
const parser = ["binary-parser"];
const encoders = ["micro-packed", "restructure", "typed-binary"];
const lists = ["uint8arraylist", "bl"];

function codec(
  work: string,
  rivals: string[],
  target: number,
  kind: Kind,
  action: keyof Format,
): Row {
  return {
    work,
    rivals,
    target,
    measurement: () => `${action} ${kind}`,
    async job(who) {
      const library = (await libraries[who]()).default;
      return (await codecJobs()).codecJob(library, kind, action);
    },
  };
}

/** `row`, with another job for us and the same for the rivals. */
function varied(row: Row, job: () => Promise<Job>): Row {
  return {
    ...row,
    measurement: (who) => who === "ours" ? row.work : row.measurement!(who),
    job: (who) => who === "ours" ? job() : row.job(who),
  };
}

function withoutCodegen(row: Row): Row {
  return { ...row, forbidsCodegen: true };
}

function precompiled(row: Row): Row {
  return withoutCodegen(varied(row, async () => {
    await (await codecJobs()).usePrecompiled();
    return row.job("ours");
  }));
}

const codecRows: readonly Row[] = [
  codec("Decode byte-aligned records", parser, 1, "aligned", "decodeAll"),
  codec("Decode bit-field records", parser, 1, "bitFields", "decodeAll"),
  codec("Decode byte-aligned records", byHand, 1.3, "aligned", "decodeAll"),
  codec("Decode bit-field records", byHand, 1.3, "bitFields", "decodeAll"),
  codec("Decode `lsbFirst` frames", byHand, 1.3, "lsbFrames", "decodeAll"),
  codec("Decode realistic messages", parser, 1, "messages", "decodeAll"),
  codec(
    "Decode one small message a call",
    [...parser, ...encoders],
    0.25,
    "aligned",
    "decode",
  ),
  codec("Encode byte-aligned records", byHand, 1.3, "aligned", "encodeAll"),
  codec("Encode bit-field records", byHand, 1.3, "bitFields", "encodeAll"),
  codec("Encode `lsbFirst` frames", byHand, 1.3, "lsbFrames", "encodeAll"),
  {
    work: "Encode 20,000 records of 18 bytes",
    rivals: byHand,
    target: 1.3,
    async job(who) {
      const library = (await libraries[who]()).default;
      return (await codecJobs()).longEncodeJob(library, 20_000);
    },
  },
  codec("Encode byte-aligned records", encoders, 0.25, "aligned", "encodeAll"),
  codec("Encode one small message a call", encoders, 0.25, "aligned", "encode"),
  varied(
    codec("The same, with `pooled: true`", encoders, 0.25, "aligned", "encode"),
    async () => {
      const { pooled } = await import("./ours.ts");
      return (await codecJobs()).codecJob(pooled, "aligned", "encode");
    },
  ),
  precompiled(
    codec(
      "Decode records with no `eval`, precompiled",
      byHand,
      1.3,
      "aligned",
      "decodeAll",
    ),
  ),
  withoutCodegen(
    codec(
      "Decode without code generation",
      encoders,
      0.5,
      "aligned",
      "decodeAll",
    ),
  ),
  withoutCodegen(
    codec(
      "Encode without code generation",
      encoders,
      0.5,
      "aligned",
      "encodeAll",
    ),
  ),
];

const streamRows: readonly Row[] = [
  {
    work: "`toChunkStream()` on 64 KiB chunks",
    rivals: ["our in-memory decode"],
    target: 1.5,
    job: async (who) =>
      (await codecJobs()).streamJob(
        who === "ours" ? "chunks" : "memory",
        200_000,
      ),
  },
  {
    work: "`toTransformStream()`",
    rivals: ["a bare TransformStream"],
    target: 1.25,
    job: async (who) =>
      (await codecJobs()).streamJob(who === "ours" ? "values" : "bare", 20_000),
  },
];

const vectorRows: readonly Row[] = [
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

export const rows: readonly Row[] = [
  ...formatRows,
  ...integrityRows,
  ...offsetRows,
  ...codecRows,
  ...streamRows,
  ...readingRows,
  ...vectorRows,
];
