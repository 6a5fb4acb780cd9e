// Prints the comparison with the peers. Each contestant runs in processes of its own.
//
//   deno task bench:peers [ROUNDS] [--deno] [--node] [--bun] [WORDS...]
//
// It runs 3 rounds on all three runtimes, unless told otherwise. With WORDS, it runs
// only the rows whose work or rival holds one of them.

import { LOAD_AIM_MS, LOAD_WORK, workerdLoads } from "../_workerd_load.ts";
import { formatTime, median } from "./_measure.ts";
import { type Row, rows } from "./_rows.ts";
import { type Result, type Runtime, runtime, RUNTIMES } from "./_runtimes.ts";

const args = Deno.args.filter((arg) => !arg.startsWith("--"));
const rounds = /^\d+$/.test(args[0]) ? Number(args.shift()) : 3;
const asked = RUNTIMES.filter((name) => Deno.args.includes(`--${name}`));

function isChosen(...names: readonly string[]): boolean {
  const text = names.join("\n").toLowerCase();
  return args.length === 0 ||
    args.some((words) => text.includes(words.toLowerCase()));
}

/** A row, and for each round the results of us and then of its rivals. */
interface Entry {
  readonly row: Row;
  readonly results: Result[][];
}

function runRound(on: Runtime, entries: readonly Entry[]): void {
  const measured = new Map<string, Result>();
  for (const { row, results } of entries) {
    const index = rows.indexOf(row);
    const { forbidsCodegen = false } = row;
    results.push(["ours", ...row.rivals].map((who) => {
      const key = [row.measurement?.(who) ?? index, who, forbidsCodegen].join();
      const result = measured.get(key) ?? on.time(index, who, forbidsCodegen);
      measured.set(key, result);
      return result;
    }));
    if (new Set(results.flat().map(({ digest }) => digest)).size > 1) {
      throw new Error(`The contestants' results differ at: ${row.work}`);
    }
  }
}

function rangeOf(values: readonly number[], digits: number): string {
  return [Math.min(...values), Math.max(...values)]
    .map((value) => value.toFixed(digits)).join("–");
}

function cellsOf({ row, results }: Entry): unknown[] {
  // Interference only ever adds time, so each contestant's best process counts.
  const [ours, ...rivals] = results[0].map((_, i) =>
    Math.min(...results.map((round) => round[i].time))
  );
  const best = Math.min(...rivals);
  const rival = rivals.indexOf(best);
  const ratio = (ours / best).toFixed(2);
  return [
    row.work,
    row.rivals[rival],
    formatTime(ours),
    formatTime(best),
    Number(ratio) > row.target ? `${ratio} (missed)` : ratio,
    rangeOf(results.map((round) => round[0].time / round[rival + 1].time), 2),
    row.target,
  ];
}

function printTable(title: string, lines: readonly unknown[][]): void {
  console.log(`\n${title}\n`);
  console.log("| Work | Rival | Ours | Rival's | Ratio | Range | Aim |");
  console.log("| --- | --- | ---: | ---: | ---: | ---: | ---: |");
  for (const cells of lines) console.log(`| ${cells.join(" | ")} |`);
}

let tables = 0;
for (const name of asked.length > 0 ? asked : RUNTIMES) {
  const entries = rows
    .filter((row) => isChosen(row.work, ...row.rivals))
    .filter((row) => name === "deno" || row.work.startsWith("Decode"))
    .map((row): Entry => ({ row, results: [] }));
  if (entries.length === 0) continue;
  using on = await runtime(name);
  // Round by round, so that a spell of load on the machine spoils no row as a whole.
  for (let round = 1; round <= rounds; round++) {
    console.error(`${on.name}: round ${round} of ${rounds}`);
    runRound(on, entries);
  }
  printTable(on.name, entries.map(cellsOf));
  tables++;
}

async function loadCells(work: string, isPrecompiled: boolean) {
  const times = await workerdLoads(rounds, isPrecompiled);
  // Each is a difference of two times, which interference may also make too small.
  const time = median(times);
  const verdict = time > LOAD_AIM_MS ? " (missed)" : "";
  const range = `${rangeOf(times, 0)} ms`;
  const ours = `${time.toFixed(0)} ms${verdict}`;
  return [work, "", ours, "", "", range, `${LOAD_AIM_MS} ms`];
}

if (isChosen(LOAD_WORK) && (asked.length === 0 || args.length > 0)) {
  printTable("workerd", [
    await loadCells(LOAD_WORK, false),
    await loadCells("The same, precompiled", true),
  ]);
  tables++;
}
if (tables === 0) throw new Error(`Cannot find a row for: ${args.join(", ")}`);
