// Choosing the case that takes a value, when no earlier field says which.

import { show } from "../../bits/_internal.ts";
import { readBack } from "../_engine/aside.ts";
import { FAIL, type Fail, type Fault, type Key } from "../_engine/fault.ts";
import { type Node, PLACED, wrapping } from "../_engine/node.ts";
import { recordOf } from "../_engine/region.ts";
import { attemptWrite, type Writer } from "../_engine/writer.ts";
import type { Generator } from "../_specialise/generator.ts";
import { ANYTHING, CERTAIN, type Domain, UNSURE } from "./_domain.ts";
import { ALIKE, likeness, pointersIn, SAME } from "./_read_back.ts";

export interface Candidate {
  /** Writes the tag and the value. */
  readonly whole: Node;
  /** The same, for a value that `domain` has. */
  readonly direct: Node;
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
      const pointers = pointersIn(w);
      if (w.write(node, value)) return FAIL;
      if (pointersIn(w) > pointers) return;
      const back = readBack(w, start, (r) => r.read(recordOf(node)));
      // What depends on its surroundings may not decode alone.
      const found = back === FAIL ? ALIKE : likeness(value, back);
      if (found >= least) return;
      return w.refuse(value, node, "it would decode as another value");
    },
  });
}

/** Whether `value` might be meant for `domain`, though it is not in it. */
function isOfKind({ type, isArray = false }: Domain, value: unknown): boolean {
  if (type === undefined) return true;
  return type === typeof value && isArray === Array.isArray(value);
}

/** A field whose value names the case, as in a discriminated union. */
function namingKey(candidates: readonly Candidate[]): Key | undefined {
  if (candidates.some(({ test }) => test)) return undefined;
  return [...candidates[0].domain.labels?.keys() ?? []].find((key) => {
    const labels = candidates.map(({ domain }) => domain.labels?.get(key));
    return !labels.includes(undefined) &&
      new Set(labels).size === labels.length;
  });
}

/** How far into the value a fault lies. A supplied tag is no part of the value. */
function depthOf({ path }: Fault): number {
  return path.length === 1 && path[0] === "tag" ? 0 : path.length;
}

/** A condition that `domain` has `value`. */
function membership(g: Generator, domain: Domain, value: string): string {
  if (domain.has === ANYTHING.has) return "true";
  if (domain.emit) return domain.emit(g, value);
  const has = `${g.constant(domain.has, "has")}(${value})`;
  if (domain.isArray) return `Array.isArray(${value}) && ${has}`;
  if (!domain.type) return has;
  return `typeof ${value} === ${g.constant(domain.type)} && ${has}`;
}

/** What is known, while one value is tried on the cases. */
class Trial {
  /** The fault that says most about what is wrong with the value. */
  closest: Fault | undefined;
  /** Whether a part of the value has no case. */
  isPartRefused = false;
  readonly failed = new Set<Candidate>();

  /** To try these at each level of a recursion would take exponential time. */
  rulesOut(item: Candidate): boolean {
    return mayRecur(item) && (this.isPartRefused || this.failed.has(item));
  }

  note(item: Candidate, fault: Fault, isOfPart: boolean): void {
    this.failed.add(item);
    this.isPartRefused ||= isOfPart;
    const depth = depthOf(fault);
    const most = this.closest ? depthOf(this.closest) : 0;
    // A case of unknown type may have been given a value that is none of its business.
    const isMeant = item.domain.type !== undefined || item.test !== undefined;
    if (depth > most || (depth === most && isMeant)) this.closest = fault;
  }
}

/**
 * Writes a value by the first case that gives it back the same, or else by the
 * first that gives back its like.
 */
export class Selection {
  #candidates: readonly Candidate[];
  #key: Key | undefined;
  #byLabel = new Map<unknown, Node>();
  #exact: readonly Node[];
  #loose: readonly Node[];
  /** The faults that this has raised, to know them when they come out of a recursion. */
  #refusals = new WeakSet<Fault>();

  constructor(candidates: readonly Candidate[]) {
    this.#candidates = candidates;
    this.#key = namingKey(candidates);
    for (const { domain, whole } of this.#key === undefined ? [] : candidates) {
      this.#byLabel.set(domain.labels!.get(this.#key!), whole);
    }
    this.#loose = candidates.map(({ whole }) => verified(whole, ALIKE));
    this.#exact = candidates.map((item, index) => {
      if (item.test || item.domain.promise !== UNSURE) return item.direct;
      // To write a recursive case twice would double the work at each level.
      return mayRecur(item) ? this.#loose[index] : verified(item.whole, SAME);
    });
  }

  /** With `failed`, that case has just been tried, and its fault is on the writer. */
  write(w: Writer, value: unknown, failed = -1): Fail | void {
    if (this.#key !== undefined) return this.#writeNamed(w, value, this.#key);
    const candidates = this.#candidates;
    let trial: Trial | undefined;
    for (let index = Math.max(failed, 0); index < candidates.length; index++) {
      const item = candidates[index];
      const { direct, domain, test } = item;
      if (index !== failed) {
        if (!domain.has(value) || trial?.rulesOut(item)) continue;
        const isOwn = test ? w.call(test, value) : true;
        if (isOwn === FAIL) return FAIL;
        if (!isOwn) continue;
        if (domain.promise === CERTAIN) return w.write(direct, value);
        if (!attemptWrite(w, this.#exact[index], value)) return;
      }
      if (w.fault.kind === "limit-exceeded") return FAIL;
      trial ??= new Trial();
      trial.note(item, w.fault, this.#refusals.has(w.fault));
    }
    return this.#writeLoosely(w, value, trial ?? new Trial());
  }

  #writeNamed(w: Writer, value: unknown, key: Key): Fail | void {
    const label = (value as Record<Key, unknown> | undefined)?.[key];
    const whole = this.#byLabel.get(label);
    if (whole) return w.write(whole, value);
    w.invalid(() => `Cannot find a case for ${show(label)}`);
    return w.blame(key, w.pos);
  }

  #writeLoosely(w: Writer, value: unknown, trial: Trial): Fail | undefined {
    for (const [index, item] of this.#candidates.entries()) {
      if (!isOfKind(item.domain, value) || trial.rulesOut(item)) continue;
      const isOwn = item.test ? w.call(item.test, value) : true;
      if (isOwn === FAIL) return FAIL;
      if (!isOwn) continue;
      if (!attemptWrite(w, this.#loose[index], value)) return;
      if (w.fault.kind === "limit-exceeded") return FAIL;
      trial.note(item, w.fault, this.#refusals.has(w.fault));
    }
    if (trial.closest) w.raise(trial.closest);
    else w.invalid(() => `Cannot find a case for ${show(value)}`);
    this.#refusals.add(w.fault);
    return FAIL;
  }

  /** The fast path: the first case whose domain has the value. `write` does the rest. */
  emit(g: Generator, value: string, node: Node): void {
    const selection = g.constant(this, "selection");
    const label = g.name("selected");
    const resume = () =>
      void g.stepFor(node, `${selection}.write(cursor, ${value})`);

    if (this.#key !== undefined) {
      const branches = [...this.#byLabel].map(([name, whole]) => ({
        labels: [g.constant(name)],
        body: () => g.write(whole, value),
      }));
      g.switch(`${value}?.[${g.constant(this.#key)}]`, branches, resume);
      return;
    }

    g.block(`${label}:`, () => {
      this.#candidates.forEach(({ direct, domain, test }, index) => {
        const write = () => {
          if (domain.promise === CERTAIN) g.write(direct, value);
          else {
            const exact = g.constant(this.#exact[index], "node");
            const attempt = g.constant(attemptWrite, "attempt");
            const call = `${attempt}(cursor, ${exact}, ${value})`;
            const rest = `${selection}.write(cursor, ${value}, ${index})`;
            g.stepFor(node, `${call} === FAIL ? ${rest} : undefined`);
          }
          g.statement(`break ${label}`);
        };
        const condition = membership(g, domain, value);
        g.if(condition, test ? () => g.if(g.call(test, value), write) : write);
      });
      resume();
    });
  }
}
