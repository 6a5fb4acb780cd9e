// The last release, which today's library must stay compatible with.

import { run } from "./run.ts";

export const RELEASE = "fe8ab69";

/** For `ignore`: a shallow clone or a tarball does not have the commit. */
export const lacksRelease: boolean = await run("git", [
  "cat-file",
  "-e",
  `${RELEASE}^{commit}`,
]).then(() => false, () => true);

/** Puts the release's version of `paths` in `folder`. */
export async function extractRelease(
  folder: string,
  paths: string[],
): Promise<void> {
  const archive = `${folder}/release.tar`;
  await run("git", ["archive", `--output=${archive}`, RELEASE, ...paths]);
  await run("tar", ["-xf", archive], folder);
  await Deno.remove(archive);
}
