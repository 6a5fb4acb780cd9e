// Checks, explains or writes a PNG file.
//
//   deno run -R examples/png.ts image.png
//   deno run -R examples/png.ts image.png --explain
//   deno run -R examples/png.ts image.png --explain-html > page.html
//   deno run -W examples/png.ts --write gradient.png

import { ByteVector } from "@x/bits";
import { die, openInput, parseArguments, print } from "./_cli.ts";
import {
  EXPLAIN_FLAGS,
  printExplanation,
  wantsExplanation,
} from "./_explain.ts";
import { png, typeOf } from "./formats/png.ts";
import { gradient } from "./png/gradient.ts";
import { colorTypeOf } from "./png/image_data.ts";
import { type Entry, inspect, type Inspection } from "./png/inspect.ts";

const USAGE =
  "png.ts [FILE] [--json | --explain | --explain-html]\n       png.ts --write FILE";

function toJson({ header, entries, why }: Inspection): string {
  if (why || !header) return JSON.stringify({ valid: false, why });
  const { width, height, bitDepth, colorType } = header;
  const chunks = entries.map(({ chunk }) => typeOf(chunk));
  return JSON.stringify({
    valid: true,
    width,
    height,
    bitDepth,
    colorType,
    chunks,
  });
}

/** The start of some text from the file, on one line. */
function excerpt(text: string): string {
  const plain = text.slice(0, 48).replace(/\p{Cc}/gu, " ");
  return text.length > 48 ? `${plain}…` : plain;
}

function toRow({ offset, length, chunk, text }: Entry): string {
  const note = "keyword" in chunk ? excerpt(`${chunk.keyword}: ${text}`) : "";
  const numbers = [offset, length].map((n) => `${n}`.padStart(8)).join("  ");
  return `${numbers}  ${typeOf(chunk)}  ${note}`.trimEnd();
}

function printSummary({ header, entries, scanlines }: Inspection): void {
  if (!header) return print("0 chunks");
  const { width, height, bitDepth, interlaceMethod } = header;
  print(
    `${width} x ${height}, ${bitDepth}-bit ${colorTypeOf(header).name}, ${
      interlaceMethod === "none" ? "not interlaced" : "interlaced"
    }\n\n  offset    length  type`,
  );
  for (const entry of entries) print(toRow(entry));
  if (scanlines) {
    print(`\nValid. The image data inflates to ${scanlines.size} bytes.`);
  }
}

async function main(): Promise<void> {
  const { file, options } = parseArguments(
    USAGE,
    ["--json", ...EXPLAIN_FLAGS],
    ["--write"],
  );
  const output = options.get("--write");
  if (options.size > 1 || output !== undefined && file !== undefined) {
    die(`expected one job\nusage: ${USAGE}`, 2);
  }
  if (output !== undefined) {
    return Deno.writeFile(output, await gradient(64, 64));
  }

  const input = await ByteVector.fromStream(await openInput(file));
  const bytes = input.toUint8Array();
  const inspection = await inspect(bytes);
  if (options.has("--json")) print(toJson(inspection));
  else if (wantsExplanation(options)) {
    printExplanation(png, bytes, file, options);
  } else printSummary(inspection);
  if (inspection.why) die(inspection.why);
}

if (import.meta.main) await main().catch(die);
