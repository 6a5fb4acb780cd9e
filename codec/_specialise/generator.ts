// Turns a node into the source of one function.
//
// In that source `c` is the cursor, and `p`, `end` and `view` are local copies of
// its fields. Nothing that a user supplies is spliced in but as a JSON literal or
// an entry of the constants.

import type { Cursor } from "../_engine/cursor.ts";
import { FAIL, type Fail, Fault, type Key } from "../_engine/fault.ts";
import { type Node, SCOPED } from "../_engine/node.ts";
import { type Flat, MAX_RUN, readRun, type Slot, writeRun } from "./run.ts";

/** How a node is inlined. Without `write`, encoding calls the closure. */
export interface Shape {
  /** Emits a read, and returns the variable or literal that holds the value. */
  read(g: Generator, node: Node): string;
  write?(g: Generator, value: string, node: Node): void;
}

/** The start of the innermost field, then the path to it. Empty outside any field. */
export type Place = [number, ...Key[]] | [];

/** Past this many nodes the rest are called, so that V8 still optimises the function. */
const MAX_NODES = 300;

// Identical sources would share type feedback, and make each other polymorphic.
let serial = 0;

export function locate(cursor: Cursor, place: Place): Fail {
  for (let i = place.length; i-- > 1;) cursor.blame(place[i], place[0]!);
  return FAIL;
}

export class Generator {
  /** The structs being read whose fields are referred to, outermost first. */
  scopes: { groups: ReadonlyMap<object, number>; values: string[] }[] = [];
  #isRead: boolean;
  #lines: string[] = [];
  #constants: unknown[] = [];
  #names = 0;
  #nodes = 0;
  #place: string[] = [];
  // Fixed-width fields gather into a run, which is emitted before any other code.
  #run: Slot[] = [];
  #runBits = 0;
  #runStart: string | undefined;
  #afterRun: string[] = [];

  constructor(isRead: boolean) {
    this.#isRead = isRead;
  }

  name(): string {
    return `v${this.#names++}`;
  }

  /** A literal for `value`, or the name under which the function receives it. */
  constant(value: unknown): string {
    if (typeof value === "string") return JSON.stringify(value);
    if (typeof value === "number" && Object.is(value, value >>> 0)) {
      return `${value}`;
    }
    const index = this.#constants.findIndex((old) => Object.is(old, value));
    return `k${index < 0 ? this.#constants.push(value) - 1 : index}`;
  }

  /** Emits code that runs after everything so far. */
  line(code: string): void {
    if (this.#run.length) {
      const emit = this.#isRead ? readRun : writeRun;
      this.#lines.push(emit(this, this.#run, this.#runBits), ...this.#afterRun);
      this.#run = [];
      this.#afterRun = [];
    }
    this.#runBits = 0;
    this.#runStart = undefined;
    this.#lines.push(code);
  }

  /** Names an expression that cannot fail, without ending the run. */
  define(expression: string): string {
    const name = this.name();
    const isLate = this.#isRead && this.#run.length;
    (isLate ? this.#afterRun : this.#lines).push(`var ${name}=${expression}`);
    return name;
  }

  /** An expression for the current position that stays true later. */
  here(): string {
    if (!this.#runStart) {
      this.#lines.push(`var ${this.#runStart = this.name()}=p`);
    }
    return `${this.#runStart}+${this.#runBits}`;
  }

  /** Adds a fixed-width field to the run. `value` is its variable. */
  flat(node: Node, flat: Flat, value: string = this.name()): string {
    if (
      flat.isAligned && this.#runBits & 7 || this.#runBits + flat.bits > MAX_RUN
    ) {
      this.line("");
    }
    const place = `[${this.#place}]`;
    this.#run.push({ node, flat, value, place, offset: this.#runBits });
    this.#runBits += flat.bits;
    return value;
  }

  /** Runs `emit` with the expression `key`, if there is one, added to the path. */
  at<T>(key: string | undefined, emit: () => T): T {
    const outer = this.#place;
    if (key) this.#place = [this.here(), ...outer.slice(1), key];
    const result = emit();
    this.#place = outer;
    return result;
  }

  /** A statement that returns the fault that `cause` leaves on the cursor. */
  fail(cause = "0"): string {
    return `return ${cause},${this.constant(locate)}(c,[${this.#place}])`;
  }

  /** Emits a call that may move the cursor, and that is truthy on failure. */
  check(call: string): void {
    const reload = this.#isRead ? "" : ";view=c.view;end=c.end";
    this.line(`c.pos=p;if(${call})${this.fail()};p=c.pos${reload}`);
  }

  /** Emits a call to a user's function, as `Cursor.call` would make it. */
  call(callback: unknown, argument: string): string {
    const name = this.name();
    this.line(
      `try{var ${name}=${this.constant(callback)}(${argument})}` +
        `catch(e){${this.fail("c.threw(e)")}}` +
        `if(${name} instanceof ${this.constant(Fault)})` +
        this.fail(`c.raise(${name})`),
    );
    return name;
  }

  read(node: Node): string {
    return node.shape && this.#nodes++ < MAX_NODES
      ? node.shape.read(this, node)
      : this.callRead(node);
  }

  callRead(node: Node): string {
    const name = this.name();
    const target = node.shape
      ? `${this.constant(node)}.fastRead`
      : this.constant(node.read);
    const scope = node.traits & SCOPED && this.scopes.reduce(
      (parent, { groups, values }) =>
        `{groups:${this.constant(groups)},values:[${values}],parent:${parent}}`,
      "scope",
    );
    this.line(`var ${name}` + (scope ? `;c.scope=${scope}` : ""));
    this.check(`(${name}=${target}(c))===FAIL`);
    if (scope) this.line("c.scope=scope");
    return name;
  }

  write(node: Node, value: string): void {
    if (node.shape?.write && this.#nodes++ < MAX_NODES) {
      return node.shape.write(this, value, node);
    }
    const target = node.shape?.write
      ? `${this.constant(node)}.fastWrite`
      : this.constant(node.write);
    this.check(`${target}(c,${value})`);
  }

  compile<F>(result: string): F {
    this.line(`c.pos=p;return ${result}`);
    const names = this.#constants.map((_, i) => `k${i}`);
    return new Function(
      "FAIL",
      "constants",
      `"use strict";const[${names}]=constants;` +
        `return function specialised${serial++}(c,value){` +
        `const scope=c.scope;let p=c.pos,end=c.end,view=c.view,d,i;\n` +
        `${this.#lines.join(";\n")}}`,
    )(FAIL, this.#constants);
  }
}

export function generateRead(node: Node): Node["read"] {
  const g = new Generator(true);
  return g.compile(g.read(node));
}

export function generateWrite(node: Node): Node["write"] {
  const g = new Generator(false);
  g.write(node, "value");
  return g.compile("");
}
