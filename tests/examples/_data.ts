// The public sample files, which lie beside the project and are not part of it.

const root = new URL("../../../shared/data/", import.meta.url);

function isGranted(name: "read" | "run" | "write") {
  return Deno.permissions.querySync({ name }).state === "granted";
}

function exists(url: URL) {
  try {
    return Deno.statSync(url).isDirectory;
  } catch {
    return false;
  }
}

/** For `ignore`, so that a test shows as skipped. */
export const lacksData = !isGranted("read") || !exists(root);
export const lacksRun = !isGranted("read") || !isGranted("run") ||
  !isGranted("write");

/** Each sample in `folder`, with its expected values. */
export function samples(folder: string) {
  const base = new URL(`${folder}/`, root);
  const names = [...Deno.readDirSync(base)].map(({ name }) => name)
    .filter((name) => !name.endsWith(".json")).sort();
  if (!names.length) throw new Error(`No samples in ${folder}`);
  return names.map((name) => ({
    name,
    url: new URL(name, base),
    bytes: Deno.readFileSync(new URL(name, base)),
    expected: JSON.parse(
      Deno.readTextFileSync(new URL(`${name}.expected.json`, base)),
    ),
  }));
}

/** Runs `examples/<name>` as a user would. */
export async function runExample(
  name: string,
  args: string[],
  input: Uint8Array = new Uint8Array(),
  permissions = ["-R"],
) {
  const script = new URL(`../../examples/${name}`, import.meta.url).href;
  const config = new URL("../../deno.json", import.meta.url).pathname;
  const child = new Deno.Command(Deno.execPath(), {
    args: [
      "run",
      "-q",
      "--config",
      decodeURIComponent(config),
      ...permissions,
      script,
      ...args,
    ],
    stdin: "piped",
    stdout: "piped",
    stderr: "piped",
  }).spawn();
  // The program may stop reading early.
  const fed = ReadableStream.from([input]).pipeTo(child.stdin).catch(() => {});
  const { code, stdout, stderr } = await child.output();
  await fed;
  const text = new TextDecoder();
  return { code, stdout: text.decode(stdout), stderr: text.decode(stderr) };
}
