// Running other programs from the checkout.

import { fileURLToPath } from "node:url";

/** The absolute path of a file in the checkout. */
export function inCheckout(path = ""): string {
  return fileURLToPath(new URL(`../${path}`, import.meta.url));
}

/** Runs a program to its end, and throws with all that it printed if it fails. */
export async function run(
  command: string,
  args: string[],
  cwd: string = inCheckout(),
): Promise<{ stdout: string; stderr: string }> {
  const output = await new Deno.Command(command, {
    args,
    cwd,
    env: { NO_COLOR: "1" },
  }).output();
  const [stdout, stderr] = [output.stdout, output.stderr]
    .map((bytes) => new TextDecoder().decode(bytes));
  if (output.success) return { stdout, stderr };
  throw new Error(
    `${command} ${
      args.join(" ")
    } ended with ${output.code}\n${stdout}${stderr}`,
  );
}

/** Runs the Deno that is running now, which need not be on the PATH. */
export function deno(args: string[], cwd?: string): ReturnType<typeof run> {
  return run(Deno.execPath(), args, cwd);
}

/** A folder outside the checkout that holds `files`, and goes with its scope. */
export function scratch(
  files: Record<string, string> = {},
): { path: string } & Disposable {
  const path = Deno.realPathSync(Deno.makeTempDirSync({ prefix: "bits-" }));
  for (const [name, text] of Object.entries(files)) {
    Deno.writeTextFileSync(`${path}/${name}`, text);
  }
  return {
    path,
    [Symbol.dispose]: () => Deno.removeSync(path, { recursive: true }),
  };
}
