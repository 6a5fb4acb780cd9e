// Builds JavaScript source. Each block takes a callback for its body, so the code
// that makes it has the shape of the code that is made, and braces stay in step.

type Body = () => void;

export interface Branch {
  /** The `case` expressions. */
  readonly labels: readonly string[];
  readonly body: Body;
}

export class Builder {
  #lines: string[] = [];
  #indent = "";
  #names = 0;

  /** The source so far. */
  source(): string {
    this.flush();
    return `${this.#lines.join("\n")}\n`;
  }

  /** Emits what `body` does, but takes it back unless `isGood` accepts each line. */
  attempt(body: Body, isGood: (line: string) => boolean): boolean {
    this.flush();
    const { length } = this.#lines;
    body();
    this.flush();
    if (this.#lines.slice(length).every(isGood)) return true;
    this.#lines.length = length;
    return false;
  }

  /** A new variable name that starts with `hint`. */
  name(hint: string): string {
    return `${hint}${this.#names++}`;
  }

  /** Emits whatever a subclass holds back. It is called before each line. */
  protected flush(): void {}

  /** Emits a line ahead of what is held back. */
  protected early(text: string): void {
    this.#lines.push(this.#indent + text);
  }

  /** Emits `text` as it stands. */
  line(text: string): void {
    this.flush();
    this.early(text);
  }

  protected indented(body: Body): void {
    const outer = this.#indent;
    this.#indent += "  ";
    body();
    this.flush();
    this.#indent = outer;
  }

  statement(text: string): void {
    this.line(`${text};`);
  }

  /** Declares a constant, and returns its name. */
  const(hint: string, expression: string): string {
    const name = this.name(hint);
    this.statement(`const ${name} = ${expression}`);
    return name;
  }

  /** Declares a variable, and returns its name. */
  let(hint: string, expression = "undefined"): string {
    const name = this.name(hint);
    this.statement(`let ${name} = ${expression}`);
    return name;
  }

  assign(target: string, expression: string): void {
    this.statement(`${target} = ${expression}`);
  }

  block(header: string, body: Body): void {
    this.line(`${header} {`);
    this.indented(body);
    this.line("}");
  }

  /** Two blocks in one statement, as with `if` and `else`. */
  #pair(header: string, body: Body, joint: string, second: Body): void {
    this.line(`${header} {`);
    this.indented(body);
    this.block(`} ${joint}`, second);
  }

  if(condition: string, body: Body, otherwise?: Body): void {
    if (otherwise) this.#pair(`if (${condition})`, body, "else", otherwise);
    else this.block(`if (${condition})`, body);
  }

  /** An `if` of one statement. Workers parse all of the source as they start. */
  when(condition: string, statement: string): void {
    this.line(`if (${condition}) ${statement};`);
  }

  while(condition: string, body: Body): void {
    this.block(`while (${condition})`, body);
  }

  /** A loop from 0 up to `count`. */
  times(count: string, body: (index: string) => void): void {
    const index = this.name("index");
    const header = `for (let ${index} = 0; ${index} < ${count}; ${index}++)`;
    this.block(header, () => body(index));
  }

  /** A `switch` whose branches never fall through. */
  switch(subject: string, branches: readonly Branch[], otherwise: Body): void {
    const closed = (body: Body): Body => () => {
      body();
      this.statement("break");
    };
    this.block(`switch (${subject})`, () => {
      for (const { labels, body } of branches) {
        if (labels.length === 0) continue;
        const header = labels.map((label) => `case ${label}:`).join(" ");
        this.block(header, closed(body));
      }
      this.block("default:", otherwise);
    });
  }

  tryFinally(body: Body, cleanup: Body): void {
    this.#pair("try", body, "finally", cleanup);
  }
}
