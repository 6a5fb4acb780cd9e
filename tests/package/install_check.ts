// Each way to use the package before it is on JSR, from outside the checkout.

import assert from "node:assert/strict";
import { cpSync, existsSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { program } from "../../tools/npm.ts";
import { pack } from "../../tools/pack.ts";
import { deno, inCheckout, run, scratch } from "../../tools/run.ts";

const consumer = await Deno.readTextFile(
  inCheckout("tests/package/programs/consumer.ts"),
);
const expected = "channels 1,2\n";

async function runOnNode(specifier: string): Promise<string> {
  using project = scratch({
    "main.ts": consumer,
    "package.json": JSON.stringify({ type: "module" }),
    "tsconfig.json": JSON.stringify({
      compilerOptions: {
        strict: true,
        module: "nodenext",
        target: "es2022",
        skipLibCheck: false,
      },
    }),
  });
  await run("npm", ["install", "--no-audit", specifier], project.path);
  await run(await program("tsc"), [], project.path);
  return (await run(await program("node"), ["main.js"], project.path)).stdout;
}

/** Commits the working tree to a new repository, so that edits are checked too. */
async function commitCopy(folder: string): Promise<void> {
  const { stdout } = await run("git", [
    "ls-files",
    "-coz",
    "--exclude-standard",
  ]);
  for (const file of stdout.split("\0")) {
    const source = inCheckout(file);
    if (file && existsSync(source)) cpSync(source, `${folder}/${file}`);
  }
  const author = ["-c", "user.name=test", "-c", "user.email=test@example.com"];
  await run("git", ["init"], folder);
  await run("git", ["add", "."], folder);
  await run(
    "git",
    [...author, "commit", "--no-gpg-sign", "-m", "Copy"],
    folder,
  );
}

Deno.test("npm installs the tarball, with types", async () => {
  using folder = scratch();
  assert.equal(await runOnNode(await pack(folder.path)), expected);
});

Deno.test("npm installs from git, with types", async () => {
  using repository = scratch();
  await commitCopy(repository.path);
  const specifier = `git+${pathToFileURL(repository.path)}`;
  assert.equal(await runOnNode(specifier), expected);
});

Deno.test("Deno uses the checkout through a link, with types", async () => {
  using project = scratch({
    "main.ts": consumer,
    "deno.json": JSON.stringify({ links: [inCheckout()] }),
  });
  const { stdout } = await deno(["run", "--check", "main.ts"], project.path);
  assert.equal(stdout, expected);
});
