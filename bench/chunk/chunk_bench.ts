import { Chunk } from "../../chunk/mod.ts";

const PARTS = 1_000;
const PART_SIZE = 100;
const SIZE = PARTS * PART_SIZE;

const part = Chunk.view(Uint8Array.from({ length: PART_SIZE }, (_, i) => i));

function join(): Chunk<number> {
  let chunk: Chunk<number> = Chunk.empty;
  for (let i = 0; i < PARTS; i++) chunk = chunk.concat(part);
  return chunk;
}

const queue = join();
const flat = queue.compact();

const group = "Chunk: 1,000 parts of 100 bytes";
Deno.bench("concat", { group }, () => void join());
Deno.bench("concat, then a first get", { group }, () => void join().get(0));
Deno.bench("compact", { group }, () => void queue.compact());
Deno.bench("1,000 scattered gets", { group }, () => {
  for (let i = 0; i < 1_000; i++) queue.get(i * 7919 % SIZE);
});
Deno.bench("1,000 drops from the front", { group }, () => {
  for (let rest = queue; !rest.isEmpty;) rest = rest.drop(PART_SIZE);
});

for (const [name, chunk] of Object.entries({ flat, queue })) {
  const group = "Chunk: sum 100,000 bytes";
  Deno.bench(`${name}, for-of`, { group }, () => {
    let sum = 0;
    for (const byte of chunk) sum += byte;
    if (sum !== PARTS * 4950) throw new Error(`Wrong sum: ${sum}`);
  });
  Deno.bench(`${name}, foldLeft`, { group }, () => {
    chunk.foldLeft(0, (sum, byte) => sum + byte);
  });
}
