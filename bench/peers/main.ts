// Prints the comparison with the peers. Each contestant runs in processes of its own.
//
//   deno task bench:peers [ROUNDS] [ROW...]

import { formatTime } from "./_measure.ts";
import { type Row, rows } from "./_rows.ts";

const [rounds = 5, ...only] = Deno.args.map(Number);

function runOnce(
  index: number,
  row: Row,
  who: string,
): { time: number; digest: number } {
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

console.log(
  "| Work | Rival | Ours | Rival's | Ratio | Aim |\n| --- | --- | ---: | ---: | ---: | ---: |",
);
rows.forEach((row, index) => {
  if (only.length && !only.includes(index)) return;
  const contestants = ["ours", ...row.rivals];
  // In turns, so that a change in the machine's load falls on all of them.
  const results = Array.from(
    { length: rounds },
    () => contestants.map((who) => runOnce(index, row, who)),
  );
  if (new Set(results.flat().map(({ digest }) => digest)).size > 1) {
    throw new Error(`The contestants' results differ at: ${row.work}`);
  }
  // Interference only ever adds time, so each contestant's best process counts.
  const [ours, ...rivals] = contestants.map((_, i) =>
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
});
