// What the example programs share: arguments, input and the way out on an error.

export interface Arguments {
  /** Absent, or `-`, for standard input. */
  readonly file: string | undefined;
  /** Each option given, with its value or "". */
  readonly options: ReadonlyMap<string, string>;
}

/** Prints one line and ends the program with `code`. */
export function die(error: unknown, code = 1): never {
  console.error(`error: ${error instanceof Error ? error.message : error}`);
  Deno.exit(code);
}

/** `flags` stand alone, and `valued` options take the argument after them. */
export function parseArguments(
  usage: string,
  flags: readonly string[],
  valued: readonly string[] = [],
): Arguments {
  const options = new Map<string, string>();
  const files: string[] = [];
  const rest = [...Deno.args];
  for (let arg; (arg = rest.shift()) !== undefined;) {
    if (arg === "--help" || arg === "-h") {
      console.log(`usage: ${usage}`);
      Deno.exit(0);
    } else if (flags.includes(arg)) options.set(arg, "");
    else if (valued.includes(arg)) {
      options.set(
        arg,
        rest.shift() ?? die(`${arg} needs a value\nusage: ${usage}`, 2),
      );
    } else if (/^-./.test(arg)) {
      die(`unknown option ${arg}\nusage: ${usage}`, 2);
    } else files.push(arg);
  }
  if (files.length > 1) die(`expected one file\nusage: ${usage}`, 2);
  return { file: files[0], options };
}

export async function openInput(
  file: string | undefined,
): Promise<ReadableStream<Uint8Array>> {
  if (file === undefined && Deno.stdin.isTerminal()) {
    die("give a file, or pipe one in (see --help)", 2);
  }
  if (file === undefined || file === "-") return Deno.stdin.readable;
  return (await Deno.open(file).catch((error) => die(error))).readable;
}
