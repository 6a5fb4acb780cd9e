// Starts headless Chromium, and installs it first where that can be done.

import process from "node:process";
import { run } from "../../tools/run.ts";

const isRoot = process.getuid?.() === 0;

async function findChromium(): Promise<string> {
  const command = Deno.env.get("CHROMIUM") ?? "chromium";
  try {
    await run(command, ["--version"]);
  } catch (cause) {
    if (!isRoot || command !== "chromium") {
      throw new Error(
        `Cannot run ${command}: install Chromium, or set CHROMIUM to its path`,
        { cause },
      );
    }
    await run("apt-get", ["update"]);
    await run("apt-get", ["install", "-y", "chromium"]);
  }
  return command;
}

/** `profile` is an empty folder. What the browser prints is on the child's `stderr`. */
export async function startChromium(
  profile: string,
  ...args: string[]
): Promise<Deno.ChildProcess> {
  return new Deno.Command(await findChromium(), {
    args: [
      "--headless",
      "--disable-gpu",
      "--disable-quic",
      "--no-first-run",
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-sync",
      // Chromium does not start as root with its sandbox.
      ...isRoot ? ["--no-sandbox"] : [],
      `--user-data-dir=${profile}`,
      ...args,
    ],
    stdout: "null",
    stderr: "piped",
  }).spawn();
}
