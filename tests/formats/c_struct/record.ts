// Has gcc lay out the random structs, and records the bytes of each in gcc.json.
// It needs gcc and objcopy for x86-64:
//
//   deno run -RW --allow-run tests/formats/c_struct/record.ts

import {
  COUNT,
  fingerprint,
  randomStruct,
  type Target,
  TARGETS,
} from "./_random_structs.ts";

async function run(command: string, ...args: string[]): Promise<void> {
  const { success } = await new Deno.Command(command, { args }).spawn().status;
  if (!success) throw new Error(`${command} failed`);
}

async function layOut(target: Target, folder: string): Promise<string> {
  const seeds = Array.from({ length: COUNT }, (_, seed) => seed);
  const source = seeds.map((seed) => {
    const { declarations, type, initialiser } = randomStruct(seed, target);
    return `${declarations}\n${type} v${seed} = ${initialiser};\n`;
  });
  const [file, object] = [`${folder}/structs.c`, `${folder}/structs.o`];
  await Deno.writeTextFile(file, source.join(""));
  // Each variable gets a section, which holds it alone and has its size.
  const flags = ["-c", "-fdata-sections", "-fno-zero-initialized-in-bss"];
  await run("gcc", ...flags, ...target.flags, file, "-o", object);
  const dumps = seeds.map((n) => `--dump-section=.data.v${n}=${folder}/${n}`);
  await run("objcopy", ...dumps, object);
  return seeds.map((n) => fingerprint(Deno.readFileSync(`${folder}/${n}`)))
    .join(" ");
}

const folder = await Deno.makeTempDir();
const record: Record<string, string> = {};
for (const [name, target] of Object.entries(TARGETS)) {
  record[name] = await layOut(target, folder);
}
await Deno.remove(folder, { recursive: true });
await Deno.writeTextFile(
  new URL("gcc.json", import.meta.url),
  `${JSON.stringify(record, undefined, 2)}\n`,
);
