// Prints the comparison with the peers. Each contestant runs in processes of its own.
//
//   deno task bench:peers [ROUNDS] [ROW...]

import { formatTime } from "./_measure.ts";
import { type Row, rows } from "./_rows.ts";

const [rounds = 7, ...only] = Deno.args.map(Number);

interface Result {
  readonly time: number;
  readonly digest: number;
}

function runOnce(
  index: number,
  row: Row,
  who: string,
): Result {
  const flags = row.forbidsCodegen
    ? ["--v8-flags=--disallow-code-generation-from-strings"]
    : [];
  const script = import.meta.resolve("./_contestant.ts");
  const { success, stdout } = new Deno.Command(Deno.execPath(), {
    args: ["run", "-qRE", ...flags, script, `${index}`, who],
    stderr: "inherit",
  }).outputSync();
  if (!success) throw new Error(`${who} failed at: ${row.work}`);
  return JSON.parse(new TextDecoder().decode(stdout));
}

const chosen = rows.map((row, index) => ({
  row,
  index,
  results: [] as Result[][],
}))
  .filter(({ index }) => !only.length || only.includes(index));

// Round by round, so that a spell of load on the machine spoils no row as a whole.
for (let round = 1; round <= rounds; round++) {
  console.error(`Round ${round} of ${rounds}`);
  for (const { row, index, results } of chosen) {
    results.push(
      ["ours", ...row.rivals].map((who) => runOnce(index, row, who)),
    );
    if (new Set(results.flat().map(({ digest }) => digest)).size > 1) {
      throw new Error(`The contestants' results differ at: ${row.work}`);
    }
  }
}

console.log("| Work | Rival | Ours | Rival's | Ratio | Aim |");
console.log("| --- | --- | ---: | ---: | ---: | ---: |");
for (const { row, results } of chosen) {
  // Interference only ever adds time, so each contestant's best process counts.
  const [ours, ...rivals] = results[0].map((_, i) =>
    Math.min(...results.map((round) => round[i].time))
  );
  const best = Math.min(...rivals);
  const ratio = (ours / best).toFixed(2);
  const cells = [
    row.work,
    row.rivals[rivals.indexOf(best)],
    formatTime(ours),
    formatTime(best),
    Number(ratio) > row.target ? `${ratio} (missed)` : ratio,
    row.target,
  ];
  console.log(`| ${cells.join(" | ")} |`);
}
