import { deno, run } from "./run.ts";

/** Builds the npm tarball in `folder`, and gives its path. */
export async function pack(folder: string): Promise<string> {
  const tarball = `${folder}/bits.tgz`;
  await deno(["pack", "--allow-dirty", "--output", tarball]);
  return tarball;
}

/** Fills `folder` with the contents of the npm tarball. */
export async function unpacked(folder: string): Promise<void> {
  const tarball = await pack(folder);
  await run("tar", ["-xzf", tarball, "--strip-components=1"], folder);
  await Deno.remove(tarball);
}
