// Words of random letters, the first of them far more common than the last.

import { deflateSync } from "node:zlib";
import { ByteVector } from "@x/bits";
import { noise } from "../../bits/_data.ts";
import type { Job } from "../_types.ts";

const SIZE = 4_000_000;

function text(): string {
  const words = Array.from(noise(2048), (byte, i) => {
    const letters = noise(2 + (byte % 9), i).map((n) => 0x61 + (n % 26));
    return String.fromCharCode(...letters);
  });
  const picks = new Uint16Array(noise(SIZE).buffer);
  return Array.from(
    picks,
    (pick) => words[Math.floor((pick / 65536) ** 3 * words.length)],
  )
    .join(" ").slice(0, SIZE);
}

async function inflateByPlatform(packed: Uint8Array<ArrayBuffer>) {
  const stream = new Response(packed).body!
    .pipeThrough(new DecompressionStream("deflate"));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

export function inflateJob(who: string): Job {
  const packed = new Uint8Array(deflateSync(text()));
  return {
    units: 1,
    run: who === "ours"
      ? () => ByteVector.view(packed).inflate()
      : () => inflateByPlatform(packed),
  };
}
