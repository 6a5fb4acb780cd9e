import { Chain } from "../../chain/mod.ts";

const COUNT = 10_000;

function grow(add: (chain: Chain<number>, n: number) => Chain<number>) {
  let chain: Chain<number> = Chain.empty;
  for (let n = 0; n < COUNT; n++) chain = add(chain, n);
  return chain;
}

const append = () => grow((chain, n) => chain.append(n));
const prepend = () => grow((chain, n) => chain.prepend(n));

Deno.bench("append", { group: "Chain: build 10,000" }, () => void append());
Deno.bench("prepend", { group: "Chain: build 10,000" }, () => void prepend());

const shapes = {
  compressed: append().compress(),
  appended: append(),
  prepended: prepend(),
};
for (const [name, chain] of Object.entries(shapes)) {
  Deno.bench(name, { group: "Chain: fold 10,000" }, () => {
    chain.foldLeft(0, (sum, n) => sum + n);
  });
}
