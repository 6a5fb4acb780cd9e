import config from "../deno.json" with { type: "json" };
import { program } from "./npm.ts";
import { run } from "./run.ts";

/** `entry` and the library's source as one ES module. */
export async function bundle(
  entry: string,
  ...flags: string[]
): Promise<string> {
  const aliases = Object.entries(config.exports).map(([subpath, file]) =>
    `--alias:${config.name}${subpath.slice(1)}=${file}`
  );
  const { stdout } = await run(await program("esbuild"), [
    entry,
    "--bundle",
    "--format=esm",
    ...aliases,
    ...flags,
  ]);
  return stdout;
}
