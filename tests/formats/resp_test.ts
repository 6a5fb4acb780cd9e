// A Redis (RESP2) client, which picks each reply's codec by the command that it sent.
import assert from "node:assert/strict";
import { BinaryReader, hex } from "@x/bits";
import * as c from "@x/bits/codec";

const CRLF = hex`0d 0a`;
const mark = (text: string) => c.constant(c.ascii, text);
const line = c.variableSizeDelimited(CRLF, c.utf8);
const decimal = c.textInteger({ signed: true, terminator: "\r\n" });

const status = mark("+").dropLeft(line);
const failure = mark("-").dropLeft(line);
const integer = mark(":").dropLeft(decimal);
const bulkSize = mark("$").dropLeft(decimal);
const bulk = mark("$").dropLeft(c.string(decimal)).dropRight(c.constant(CRLF));
const bulks = mark("*").dropLeft(c.arrayOfN(decimal, bulk));
const bulkOrNil = c.optional(c.recover(mark("$-1\r\n")).xmap(not, not), bulk);

function not(value: boolean) {
  return !value;
}

class Client {
  readonly reader: BinaryReader;
  #writer: WritableStreamDefaultWriter<Uint8Array>;

  constructor({ readable, writable }: Deno.Conn) {
    this.reader = BinaryReader.from(readable);
    this.#writer = writable.getWriter();
  }

  /** It does not wait for earlier replies: reads run in the order in which they are made. */
  async send<A>(reply: c.Codec<A>, ...command: string[]): Promise<A> {
    const [, answer] = await Promise.all([
      this.#writer.write(bulks.encode(command)),
      this.reader.read(c.fallback(failure, reply)),
    ]);
    if (answer.kind === "left") throw new Error(answer.value);
    return answer.value;
  }
}

/**
 * A server that writes its replies by hand, in pieces of `pieceSize` bytes. It says
 * nothing until `depth` commands are in, so a client that waits for each would hang.
 */
async function connect(depth: number, pieceSize: number) {
  const listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  const store = new Map<string, string>();
  const encoder = new TextEncoder();
  const bulkOf = (text?: string) =>
    text === undefined
      ? "$-1\r\n"
      : `$${encoder.encode(text).length}\r\n${text}\r\n`;

  function answer([name, key, value]: string[]) {
    switch (name) {
      case "SET":
        store.set(key, value);
        return "+OK\r\n";
      case "GET":
        return bulkOf(store.get(key));
      case "INCR":
        store.set(key, `${Number(store.get(key) ?? 0) + 1}`);
        return `:${store.get(key)}\r\n`;
      case "KEYS":
        return `*${store.size}\r\n${[...store.keys()].map(bulkOf).join("")}`;
      default:
        return `-ERR unknown command '${name}'\r\n`;
    }
  }

  async function serve() {
    const connection = await listener.accept();
    listener.close();
    const commands = BinaryReader.from(connection.readable);
    let replies = "";
    let isQuitting = false;
    while (!isQuitting && !await commands.isAtEnd()) {
      const command = await commands.read(bulks);
      isQuitting = command[0] === "CRASH";
      replies += isQuitting ? "$5\r\nab" : answer(command);
      if (--depth > 0) continue;
      let rest = encoder.encode(replies);
      replies = "";
      while (rest.length) {
        rest = rest.subarray(
          await connection.write(rest.subarray(0, pieceSize)),
        );
      }
    }
    await commands.close();
  }

  const served = serve();
  const { port } = listener.addr;
  const client = new Client(
    await Deno.connect({ hostname: "127.0.0.1", port }),
  );
  return Object.assign(client, {
    async [Symbol.asyncDispose]() {
      await client.reader.close();
      await served;
    },
  });
}

Deno.test("a command is written as the protocol's own example has it", () => {
  assert.equal(
    new TextDecoder().decode(bulks.encode(["LLEN", "mylist"])),
    "*2\r\n$4\r\nLLEN\r\n$6\r\nmylist\r\n",
  );
});

Deno.test("pipelined commands each get their own reply, of their own type", async () => {
  for (const pieceSize of [1, 4096]) {
    await using client = await connect(6, pieceSize);
    const replies: [string, string?, string?, string?, number?, string[]?] =
      await Promise.all([
        client.send(status, "SET", "a", "é\r\n"),
        client.send(bulkOrNil, "GET", "a"),
        client.send(bulkOrNil, "GET", "b"),
        client.send(status, "NOPE").catch(String),
        client.send(integer, "INCR", "n"),
        client.send(bulks, "KEYS", "*"),
      ]);
    assert.deepEqual(replies, [
      "OK",
      "é\r\n",
      undefined,
      "Error: ERR unknown command 'NOPE'",
      1,
      ["a", "n"],
    ]);
  }
});

Deno.test("2,000 commands in flight are answered in order", async () => {
  await using client = await connect(2000, 1000);
  const counts = Array.from({ length: 2000 }, (_, i) => i + 1);
  const replies = counts.map(() => client.send(integer, "INCR", "n"));
  assert.deepEqual(await Promise.all(replies), counts);
});

Deno.test("a large value is passed on as a stream, and the connection goes on", async () => {
  await using client = await connect(1, 65536);
  const value = "0123456789".repeat(50_000);
  await client.send(status, "SET", "a", value);
  const body = client.reader.stream(await client.send(bulkSize, "GET", "a"));
  const end = client.reader.read(c.constant(CRLF));
  const count = client.send(integer, "INCR", "n");
  assert.equal(await new Response(body).text(), value);
  assert.deepEqual(await Promise.all([end, count]), [undefined, 1]);
});

Deno.test("a server that stops inside a reply fails that one, after the whole ones", async () => {
  await using client = await connect(2, 4096);
  const whole = client.send(integer, "INCR", "n");
  await assert.rejects(client.send(bulk, "CRASH"), {
    kind: "insufficient-bits",
  });
  assert.equal(await whole, 1);
});
