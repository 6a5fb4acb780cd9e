// Runs one contestant in a process of its own.

import { program } from "../../tools/npm.ts";
import { deno, inCheckout, scratch } from "../../tools/run.ts";

export interface Result {
  readonly time: number;
  readonly digest: number;
}

export interface Runtime extends Disposable {
  readonly name: string;
  time(row: number, who: string, forbidsCodegen: boolean): Result;
}

export const RUNTIMES = ["deno", "node", "bun"] as const;

const CONTESTANT = inCheckout("bench/peers/_contestant.ts");
const NO_CODEGEN = "--disallow-code-generation-from-strings";

function resultOf(command: string, args: string[]): Result {
  const { success, stdout } = new Deno.Command(command, {
    args,
    cwd: inCheckout(),
    stderr: "inherit",
  }).outputSync();
  if (!success) throw new Error(`Cannot time ${args.slice(-2).join(", ")}`);
  return JSON.parse(new TextDecoder().decode(stdout));
}

export async function runtime(name: typeof RUNTIMES[number]): Promise<Runtime> {
  if (name === "deno") {
    return {
      name: `Deno ${Deno.version.deno}`,
      time(row, who, forbidsCodegen) {
        const flags = forbidsCodegen ? [`--v8-flags=${NO_CODEGEN}`] : [];
        const args = ["run", "-qA", ...flags, CONTESTANT, `${row}`, who];
        return resultOf(Deno.execPath(), args);
      },
      [Symbol.dispose]() {},
    };
  }

  // The others cannot resolve `npm:`. Split, each process loads only its own contestant.
  const folder = scratch({ "package.json": '{ "type": "module" }' });
  const outdir = `--outdir=${folder.path}`;
  await deno(["bundle", "-q", "--code-splitting", outdir, CONTESTANT]);
  const command = await program(name);
  const { stdout } = new Deno.Command(command, { args: ["--version"] })
    .outputSync();
  const version = new TextDecoder().decode(stdout).trim().replace("v", "");
  return {
    name: `${name === "node" ? "Node" : "Bun"} ${version}`,
    time(row, who, forbidsCodegen) {
      const script = `${folder.path}/_contestant.js`;
      const flags = forbidsCodegen ? [NO_CODEGEN] : [];
      return resultOf(command, [...flags, script, `${row}`, who]);
    },
    [Symbol.dispose]: folder[Symbol.dispose],
  };
}
