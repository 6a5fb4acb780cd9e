// Turns a node into the source of one function.
//
// In that source `cursor` is the Reader or Writer, and `pos`, `end` and `view` are
// local copies of its fields. Nothing that a user supplies is spliced in but as a
// JSON literal or an entry of the constants.
//
// Fixed-width fields are not emitted at once. They gather into a run, which comes
// out before the next statement. Only `pure` and `here` leave a run open.

import { FAIL, Fault, faultOf } from "../_engine/fault.ts";
import { type Node, SCOPED } from "../_engine/node.ts";
import type { StaticScope } from "../_engine/scope.ts";
import { type BitOrder, MAX_RUN, MSB_FIRST } from "./bit_order.ts";
import { Builder } from "./builder.ts";
import type { Program } from "./compile.ts";
import { locate } from "./failure.ts";
import { type Flat, readRun, type Run, writeRun } from "./run.ts";

/** How a node is inlined. Without `write`, encoding calls the closure. */
export interface Shape {
  /** Emits a read, and returns the variable or literal that holds the value. */
  read(g: Generator, node: Node): string;
  write?(g: Generator, value: string, node: Node): void;
  /**
   * Whether it holds inside `lsbFirst`, where other shapes give way to their
   * closures. It must touch bits only through children, `g.flat` and code that
   * heeds `cursor.lsb`: never through `view`, `cursor.bytes` or `fastRead`.
   */
  readonly isOrderFree?: boolean;
}

/** Past this many nodes the rest are called, so that V8 still optimises the function. */
const MAX_NODES = 300;

export class Generator extends Builder {
  /** The structs being read whose fields are referred to, outermost first. */
  scopes: StaticScope[] = [];
  /** `lsbFirst` changes it, between runs. */
  order: BitOrder = MSB_FIRST;
  /** A guess at how far into a byte the next run starts. A wrong one only costs time. */
  phase = 0;
  #isRead: boolean;
  #constants = new Map<unknown, string>();
  #inlined: Node[] = [];
  #called: Node[] = [];
  /** Variables that can hold nothing but an unsigned integer. */
  #counts = new Set<string>();
  /** Expressions for the start of the innermost field, and then the path to it. */
  #place: string[] = [];
  #run: Run | undefined;
  #runStart: string | undefined;
  /** Declarations that use the values of the open run. */
  #afterRun: string[] = [];

  constructor(isRead: boolean) {
    super();
    this.#isRead = isRead;
  }

  get isLsbFirst(): boolean {
    return this.order.isLsbFirst;
  }

  /** A literal for `value`, or the name under which the function receives it. */
  constant(value: unknown, hint = "constant"): string {
    if (typeof value === "string") return JSON.stringify(value);
    if (Object.is(value, -0)) return "(-0)";
    if (value === undefined || value === null || typeof value === "boolean") {
      return `${value}`;
    }
    if (typeof value === "number") return value < 0 ? `(${value})` : `${value}`;
    let name = this.#constants.get(value);
    if (name === undefined) {
      name = this.name(hint);
      this.#constants.set(value, name);
    }
    return name;
  }

  /** Ends the open run. */
  override flush(): void {
    const run = this.#run;
    this.#run = undefined;
    this.#runStart = undefined;
    if (!run) return;
    if (this.#isRead) readRun(this, run);
    else writeRun(this, run);
    this.phase = (run.phase + run.bits) % 8;
    for (const line of this.#afterRun.splice(0)) this.early(line);
  }

  /** Each branch of a choice starts where the first did. */
  protected override indented(body: () => void): void {
    const { phase } = this;
    super.indented(body);
    this.phase = phase;
  }

  /** Names an expression that cannot fail and does not use `pos`. The run stays open. */
  pure(hint: string, expression: string): string {
    const name = this.name(hint);
    const line = `const ${name} = ${expression};`;
    // A read's values come out of the run, and a write's go into it.
    if (this.#isRead && this.#run) this.#afterRun.push(line);
    else this.early(line);
    return name;
  }

  /** An expression for the current position that stays true later. */
  here(): string {
    if (this.#runStart === undefined) {
      this.#runStart = this.name("start");
      this.early(`const ${this.#runStart} = pos;`);
    }
    const bits = this.#run?.bits ?? 0;
    return bits === 0 ? this.#runStart : `${this.#runStart} + ${bits}`;
  }

  /** The guess at how far into a byte the next field starts. */
  #nextPhase(): number {
    const run = this.#run;
    return run ? (run.phase + run.bits) % 8 : this.phase;
  }

  /** Adds a fixed-width field to the run. `value` is its variable. */
  flat(node: Node, given: Flat, value: string = this.name("field")): string {
    const flat = this.order.adapt(given);
    if (flat.isAligned && this.#nextPhase() !== 0) {
      this.flush();
      this.phase = 0;
    }
    if (this.#run && this.#run.bits + flat.bits > MAX_RUN) this.flush();
    const run = this.#run ??= { slots: [], phase: this.phase, bits: 0 };
    const place = `[${this.#place.join(", ")}]`;
    run.slots.push({ node, flat, value, place, offset: run.phase + run.bits });
    run.bits += flat.bits;
    if (this.#isRead && flat.type?.startsWith("Uint")) this.#counts.add(value);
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

  /** A statement that returns the fault on the cursor, with its place. */
  #failure(): string {
    const place = this.#place.join(", ");
    return `return ${this.constant(locate, "locate")}(cursor, [${place}])`;
  }

  /** Returns the fault on the cursor. `cause` is a call that puts it there. */
  fail(cause?: string): void {
    if (cause !== undefined) this.line(`cursor.pos = pos; ${cause};`);
    this.statement(this.#failure());
  }

  failIf(condition: string, cause?: string): void {
    if (cause === undefined) this.when(condition, this.#failure());
    else this.if(condition, () => this.fail(cause));
  }

  /** Emits a call that uses the cursor and may give FAIL, and names its result. */
  step(call: string): string {
    this.line("cursor.pos = pos;");
    const result = this.const("result", call);
    this.failIf(`${result} === FAIL`);
    this.line(
      this.#isRead ? "pos = cursor.pos;" : "({ pos, end, view } = cursor);",
    );
    return result;
  }

  /** Like `step`, for a call on behalf of `node`, which may use references. */
  stepFor(node: Node, call: string): string {
    if (!(node.traits & SCOPED)) return this.step(call);
    return this.scoped(() => this.step(call));
  }

  /** Runs `emit` with `scopes` on the cursor, where closures look for them. */
  scoped<T>(emit: () => T): T {
    const innermost = this.scopes.at(-1);
    if (!innermost || innermost.current) return emit();
    let outer = "scope";
    let inner = outer;
    for (const { groups, values, current } of this.scopes) {
      const name = this.constant(groups, "groups");
      const list = values.join(", ");
      inner = current ??
        `{ groups: ${name}, values: [${list}], parent: ${inner} }`;
      outer = current ?? outer;
    }
    innermost.current = this.const("scope", inner);
    this.assign("cursor.scope", innermost.current);
    const result = emit();
    this.assign("cursor.scope", outer);
    innermost.current = undefined;
    return result;
  }

  /** In a write, makes room for the expression `bits`. */
  room(bits: string | number): void {
    const grown = `({ end, view } = cursor.grow(pos + ${bits}))`;
    this.when(`pos + ${bits} > end`, grown);
  }

  /** Fails unless `count` is a size or count, as `Cursor.checkCount` would. */
  checkCount(count: string): void {
    if (this.#counts.has(count)) return;
    const isSmall =
      `typeof ${count} === "number" && (${count} >>> 0) === ${count}`;
    this.if(`!(${isSmall})`, () => this.step(`cursor.checkCount(${count})`));
  }

  /** Emits a call to a user's function, as `Cursor.call` would make it. */
  call(callback: unknown, ...args: string[]): string {
    const result = this.let("converted");
    const call = `${this.constant(callback, "callback")}(${args.join(", ")})`;
    const caught = `${result} = ${this.constant(faultOf, "faultOf")}(error)`;
    this.line(`try { ${result} = ${call}; } catch (error) { ${caught}; }`);
    const isFault = `${result} instanceof ${this.constant(Fault, "Fault")}`;
    this.failIf(isFault, `cursor.raise(${result})`);
    return result;
  }

  /** Reads a child: inline if it has a shape, and otherwise by a call. */
  read(node: Node): string {
    const phase = this.#nextPhase();
    const shape = this.order.shapeOf(node);
    const value = shape && this.#inlines(node)
      ? shape.read(this, node)
      : this.callRead(node);
    this.#guessPhase(phase, node);
    return value;
  }

  callRead(node: Node): string {
    this.#called.push(node);
    if (!node.shape || this.isLsbFirst) return this.readByClosure(node);
    const name = this.constant(node, "node");
    return this.stepFor(node, `${name}.fastRead(cursor)`);
  }

  /** For a shape that leaves a rare case to its node's own `read`. */
  readByClosure(node: Node): string {
    return this.stepFor(node, `${this.constant(node.read, "read")}(cursor)`);
  }

  write(node: Node, value: string): void {
    const phase = this.#nextPhase();
    const shape = this.order.shapeOf(node);
    if (shape?.write && this.#inlines(node)) shape.write(this, value, node);
    else this.#callWrite(node, value);
    this.#guessPhase(phase, node);
  }

  #callWrite(node: Node, value: string): void {
    this.#called.push(node);
    if (!node.shape?.write || this.isLsbFirst) {
      return this.writeByClosure(node, value);
    }
    const name = this.constant(node, "node");
    this.stepFor(node, `${name}.fastWrite(cursor, ${value})`);
  }

  writeByClosure(node: Node, value: string): void {
    const name = this.constant(node.write, "write");
    this.stepFor(node, `${name}(cursor, ${value})`);
  }

  #inlines(node: Node): boolean {
    if (this.#inlined.length >= MAX_NODES) return false;
    this.#inlined.push(node);
    return true;
  }

  /** What a node takes beyond its least is most often whole bytes. */
  #guessPhase(before: number, node: Node): void {
    if (!this.#run) this.phase = (before + node.min) & 7;
  }

  /** The function whose body `emit` builds. `emit` gives what it returns. */
  program(emit: () => string): Program {
    const signature = this.#isRead ? "read(cursor)" : "write(cursor, value)";
    this.block(`return function ${signature}`, () => {
      this.line("let { pos, end, view, scope } = cursor, data, at;");
      const result = emit();
      this.assign("cursor.pos", "pos");
      this.statement(`return ${result}`);
    });
    const body = this.source();
    const names = ["FAIL", ...this.#constants.values()]
      .map((name, index) => `${name} = constants[${index}]`);
    return {
      source: `"use strict";\nconst ${names.join(", ")};\n${body}`,
      constants: [FAIL, ...this.#constants.keys()],
      inlined: this.#inlined,
      called: this.#called,
    };
  }
}

export function readProgram(node: Node): Program {
  const g = new Generator(true);
  return g.program(() => g.read(node));
}

export function writeProgram(node: Node): Program {
  const g = new Generator(false);
  return g.program(() => {
    g.write(node, "value");
    return "undefined";
  });
}
