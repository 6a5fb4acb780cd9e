// What the example programs share: arguments, input, output and the way out on an error.

export interface Arguments {
  /** Absent, or `-`, for standard input. */
  readonly file: string | undefined;
  /** The arguments after the file. */
  readonly names: readonly string[];
  /** Each option given, with its value or "". */
  readonly options: ReadonlyMap<string, string>;
}

/** Control characters but the newline, and those that reorder or break a line. */
const UNPRINTABLE = /(?!\n)[\p{Cc}\p{Bidi_Control}\p{Zl}\p{Zp}]/gu;

/** `text` with nothing that a terminal would obey. JSON keeps its meaning. */
export function printable(text: string): string {
  return text.replace(
    UNPRINTABLE,
    (found) => `\\u${found.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

function lineOf(text: string): Uint8Array {
  return new TextEncoder().encode(`${printable(text)}\n`);
}

function writeAll(
  output: Pick<Deno.FsFile, "writeSync">,
  bytes: Uint8Array,
): void {
  while (bytes.length) bytes = bytes.subarray(output.writeSync(bytes));
}

/** What a shell reports of a program that SIGPIPE ended. */
const BROKEN_PIPE = 141;

/** Writes to standard output, or ends the program if it cannot. */
export function write(bytes: Uint8Array): void {
  try {
    writeAll(Deno.stdout, bytes);
  } catch (error) {
    if (error instanceof Deno.errors.BrokenPipe) Deno.exit(BROKEN_PIPE);
    die(`Cannot write the output: ${(error as Error).message}`);
  }
}

/** Prints a line on standard output. */
export function print(text: string): void {
  write(lineOf(text));
}

/** Prints a line on standard error. */
export function printAside(text: string): void {
  try {
    writeAll(Deno.stderr, lineOf(text));
  } catch {
    // There is nowhere left to say so.
  }
}

export function warn(message: string): void {
  printAside(`warning: ${message}`);
}

/** Prints one line and ends the program with `code`. */
export function die(error: unknown, code = 1): never {
  printAside(`error: ${error instanceof Error ? error.message : error}`);
  Deno.exit(code);
}

/**
 * `flags` stand alone, and `valued` options take the argument after them. Up to
 * `maxNames` arguments may follow the file. `--` ends the options.
 */
export function parseArguments(
  usage: string,
  flags: readonly string[],
  valued: readonly string[] = [],
  maxNames = 0,
): Arguments {
  const options = new Map<string, string>();
  const operands: string[] = [];
  const rest = [...Deno.args];
  for (let arg; (arg = rest.shift()) !== undefined;) {
    if (arg === "--help" || arg === "-h") {
      print(`usage: ${usage}`);
      Deno.exit(0);
    } else if (arg === "--") operands.push(...rest.splice(0));
    else if (flags.includes(arg)) options.set(arg, "");
    else if (valued.includes(arg)) {
      options.set(
        arg,
        rest.shift() ?? die(`${arg} needs a value\nusage: ${usage}`, 2),
      );
    } else if (/^-./.test(arg)) {
      die(`unknown option ${arg}\nusage: ${usage}`, 2);
    } else operands.push(arg);
  }
  const [file, ...names] = operands;
  if (names.length > maxNames) {
    const problem = maxNames ? "too many arguments" : "expected one file";
    die(`${problem}\nusage: ${usage}`, 2);
  }
  return { file, names, options };
}

const CHUNK_BYTES = 64 * 1024;

/** A file never keeps a read waiting, and `readable` hands each one to another thread. */
function chunksOf(file: Deno.FsFile): ReadableStream<Uint8Array> {
  return new ReadableStream({
    pull(controller) {
      const chunk = new Uint8Array(CHUNK_BYTES);
      const size = file.readSync(chunk);
      if (size !== null) return controller.enqueue(chunk.subarray(0, size));
      file.close();
      controller.close();
    },
    cancel: () => file.close(),
  });
}

export async function openInput(
  file: string | undefined,
): Promise<ReadableStream<Uint8Array>> {
  if (file === undefined && Deno.stdin.isTerminal()) {
    die("give a file, or pipe one in (see --help)", 2);
  }
  if (file === undefined || file === "-") return Deno.stdin.readable;
  const opened = await Deno.open(file).catch((error) => die(error));
  return opened.statSync().isFile ? chunksOf(opened) : opened.readable;
}
