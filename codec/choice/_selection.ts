// Choosing the case that takes a value, when no earlier field says which.

import { show } from "../../bits/_internal.ts";
import { readBack } from "../_engine/aside.ts";
import { FAIL, type Fail, type Fault } from "../_engine/fault.ts";
import { type Node, PLACED, wrapping } from "../_engine/node.ts";
import { recordOf } from "../_engine/region.ts";
import type { Writer } from "../_engine/writer.ts";
import type { Generator } from "../_specialise/generator.ts";
import { CERTAIN, type Domain, UNSURE } from "./_domain.ts";
import { ALIKE, likeness, SAME } from "./_likeness.ts";

export interface Candidate {
  /** Writes the tag and the value. */
  readonly whole: Node;
  readonly domain: Domain;
  /** The user's word on which values are this case's. */
  readonly test: ((value: unknown) => boolean) | undefined;
}

function mayRecur({ whole }: Candidate): boolean {
  return (whole.traits & PLACED) !== 0;
}

/** `node`, which fails unless what it wrote reads back at least this well. */
function verified(node: Node, least: number): Node {
  return wrapping(node, "verified", {
    write(w, value) {
      const start = w.pos;
      if (w.write(node, value)) return FAIL;
      // The targets of pointers are yet to be written.
      if (w.placement) return;
      const back = readBack(w, start, (r) => r.read(recordOf(node)));
      // What depends on its surroundings may not decode alone.
      const found = back === FAIL ? ALIKE : likeness(value, back);
      if (found >= least) return;
      return w.refuse(value, node, "it would decode as another value");
    },
  });
}

/** Whether `next` says more about what is wrong with a value than `best` does. */
function isTelling(next: Fault, best: Fault | undefined): boolean {
  return !best || next.path.length >= best.path.length;
}

/**
 * Writes a value by the first case that gives it back the same, or else by the
 * first that gives back its like.
 */
export class Selection {
  #candidates: readonly Candidate[];
  #exact: readonly Node[];
  #loose: readonly Node[];
  /** The faults that this has raised, to know them when they come out of a recursion. */
  #refusals = new WeakSet<Fault>();

  constructor(candidates: readonly Candidate[]) {
    this.#candidates = candidates;
    this.#loose = candidates.map(({ whole }) => verified(whole, ALIKE));
    this.#exact = candidates.map((item, index) => {
      if (item.test || item.domain.promise !== UNSURE) return item.whole;
      // To write a recursive case twice would double the work at each level.
      return mayRecur(item) ? this.#loose[index] : verified(item.whole, SAME);
    });
  }

  /** With `failed`, that case has just been tried, and its fault is on the writer. */
  write(w: Writer, value: unknown, failed = -1): Fail | undefined {
    const candidates = this.#candidates;
    let best: Fault | undefined;
    let isPartRefused = false;
    const isSpent: boolean[] = [];

    for (let index = Math.max(failed, 0); index < candidates.length; index++) {
      const item = candidates[index];
      const { whole, domain, test } = item;
      if (index !== failed) {
        if (isPartRefused && mayRecur(item)) continue;
        if (!domain.has(value)) continue;
        const isOwn = test ? w.call(test, value) : true;
        if (isOwn === FAIL) return FAIL;
        if (!isOwn) continue;
        if (domain.promise === CERTAIN) return w.write(whole, value) ? FAIL : undefined;
        if (!w.attempt(this.#exact[index], value)) return;
      }
      if (w.fault.kind === "limit-exceeded") return FAIL;
      isSpent[index] = mayRecur(item);
      // Other recursive cases would come to the same part, in exponential time.
      isPartRefused ||= this.#refusals.has(w.fault);
      if (domain.type && isTelling(w.fault, best)) best = w.fault;
      if (w.fault.path.length > (best?.path.length ?? 0)) best = w.fault;
    }

    for (let index = 0; index < candidates.length; index++) {
      const item = candidates[index];
      const { domain, test } = item;
      if (isSpent[index] || (isPartRefused && mayRecur(item))) continue;
      const isOwn = test ? w.call(test, value) : true;
      if (isOwn === FAIL) return FAIL;
      if (!isOwn) continue;
      if (!w.attempt(this.#loose[index], value)) return;
      if (w.fault.kind === "limit-exceeded") return FAIL;
      isPartRefused ||= this.#refusals.has(w.fault);
      if (w.fault.path.length > (best?.path.length ?? 0)) best = w.fault;
      else if (domain.type !== "object" && domain.type === typeof value) {
        if (isTelling(w.fault, best)) best = w.fault;
      }
    }
    return this.#refuse(w, value, best);
  }

  #refuse(w: Writer, value: unknown, closest: Fault | undefined): Fail {
    if (closest) w.raise(closest);
    else w.invalid(() => `Cannot find a case for ${show(value)}`);
    this.#refusals.add(w.fault);
    return FAIL;
  }

  /** The fast path: the first case whose domain has the value. `write` does the rest. */
  emit(g: Generator, value: string, node: Node): void {
    const selection = g.constant(this, "selection");
    const label = g.name("selected");
    const resume = (failed: number) =>
      g.stepFor(node, `${selection}.write(cursor, ${value}, ${failed})`);

    g.block(`${label}:`, () => {
      this.#candidates.forEach(({ whole, domain, test }, index) => {
        const write = () => {
          if (domain.promise === CERTAIN) g.write(whole, value);
          else {
            const exact = g.constant(this.#exact[index], "node");
            const call = `cursor.attempt(${exact}, ${value})`;
            const rest = `${selection}.write(cursor, ${value}, ${index})`;
            g.stepFor(node, `${call} === FAIL ? ${rest} : undefined`);
          }
          g.statement(`break ${label}`);
        };
        const has = `${g.constant(domain.has, "has")}(${value})`;
        const condition = domain.type
          ? `typeof ${value} === ${g.constant(domain.type)} && ${has}`
          : has;
        g.if(condition, test ? () => g.if(g.call(test, value), write) : write);
      });
      resume(-1);
    });
  }
}
