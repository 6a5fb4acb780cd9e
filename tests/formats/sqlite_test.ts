// SQLite's table b-trees, from https://www.sqlite.org/fileformat2.html.
import { BinaryReader, ByteVector, CodecError, hex } from "@x/bits";
import * as c from "@x/bits/codec";
import assert from "node:assert/strict";
import recorded from "./sqlite_case.json" with { type: "json" };

/** Up to eight groups of seven bits, high first, and then one of eight. */
const varint = c.choice(
  c.tuple(c.arrayOfN(8, c.constant(c.bool, true).dropLeft(c.uint(7))), c.uint8)
    .map(([high, low]) => BigInt.asIntN(64, (join(high) << 8n) | BigInt(low)))
    .decodeOnly(),
  c.arrayUntil(c.uint8, (byte) => byte < 0x80).map(join).decodeOnly(),
);
const size = c.asNumber(varint);

function join(groups: number[]): bigint {
  return groups.reduce((sum, group) => (sum << 7n) | BigInt(group & 0x7f), 0n);
}

const column = (serialType: c.Ref<number>) =>
  c.match(serialType, [
    [0, c.provide(null)],
    [1, c.int8],
    [2, c.int16],
    [3, c.int24],
    [4, c.int32],
    [5, c.int(48)],
    [6, c.int64],
    [7, c.float64],
    [8, c.provide(0)],
    [9, c.provide(1)],
    [c.range(12, Number.MAX_SAFE_INTEGER), (type) => {
      const length = type.map((n) => Math.floor((n - 12) / 2));
      return c.match(type.map((n) => n % 2), [
        [0, c.bytes(length)],
        [1, c.string(length)],
      ]);
    }],
  ]);

// The header's size counts its own varint, whose width varies.
const record = c.struct({ headerSize: size, typesAt: c.position })
  .append(({ headerSize, typesAt }) => ({
    columns: c.arrayFor(
      c.variableSizeBytes(headerSize.minus(typesAt), c.array(size)),
      column,
    ),
  }));

const header = c.struct({
  magic: c.constant(c.ascii, "SQLite format 3\0"),
  pageSize: c.uint16.map((n) => n === 1 ? 65536 : n).decodeOnly(),
  versions: c.ignore(16),
  reservedBytes: c.uint8,
  payloadFractions: c.constant(64, 32, 32),
  changeCounter: c.uint32,
  pageCount: c.uint32,
  freelistAndSchema: c.ignore(24 * 8),
  isUtf8: c.constant(c.uint32, 1),
  rest: c.ignore(40 * 8),
});

interface Overflow {
  next?: c.Lazy<Overflow>;
  data: ByteVector;
}
interface Cell {
  payloadSize: number;
  rowid: bigint;
  local: ByteVector;
  overflow?: c.Lazy<Overflow>;
}
interface Branch {
  child: c.Lazy<Page>;
  lastRowid: bigint;
}
type Page =
  | { kind: "leaf"; cells: Cell[] }
  | { kind: "interior"; cells: Branch[]; rightmost: c.Lazy<Page> };

/** The codec of a b-tree page, in a file with this header. */
function pageOf({ pageSize, reservedBytes }: c.Infer<typeof header>) {
  const usable = pageSize - reservedBytes;
  const pageOffset = c.uint32.map((n) => n === 0 ? 0 : (n - 1) * pageSize)
    .decodeOnly();

  function localSize(payloadSize: number): number {
    const most = usable - 35;
    if (payloadSize <= most) return payloadSize;
    const least = Math.floor((usable - 12) * 32 / 255) - 23;
    const fitted = least + (payloadSize - least) % (usable - 4);
    return fitted <= most ? fitted : least;
  }

  const overflow: c.Codec<Overflow> = c.struct({
    next: c.lazyPointer(pageOffset, c.lazily(() => overflow), {
      nullable: true,
    }),
    data: c.bytes(usable - 4),
  });
  const cell = c.struct({ payloadSize: size, rowid: varint })
    .append(({ payloadSize }) => ({
      local: c.bytes(payloadSize.map(localSize)),
      overflow: c.conditional(
        payloadSize.map((n) => localSize(n) < n),
        c.lazyPointer(pageOffset, overflow),
      ),
    }));
  const child = c.lazyPointer(pageOffset, c.lazily(() => page));
  const branch = c.struct({ child, lastRowid: varint });

  const counts = c.struct({
    firstFreeblock: c.ignore(16),
    count: c.derived(c.uint16),
    contentStart: c.ignore(16),
    fragmentedBytes: c.ignore(8),
  });
  // A region would hold the page numbers in too, so cells count from a base.
  const page: c.Codec<Page> = c.struct({ at: c.derived(c.position) })
    .append(({ at }) => {
      const base = at.map((n) => n - n % pageSize);
      return {
        page: c.union("kind", c.uint8, {
          leaf: [
            13,
            counts.append(({ count }) => ({
              cells: c.arrayOfN(count, c.pointer(c.uint16, cell, { base })),
            })),
          ],
          interior: [
            5,
            counts.append(({ count }) => ({
              rightmost: child,
              cells: c.arrayOfN(count, c.pointer(c.uint16, branch, { base })),
            })),
          ],
        }),
      };
    }).unwrap();
  return page;
}

async function columnsOf({ payloadSize, local, overflow }: Cell) {
  let payload = local;
  while (overflow && payload.size < payloadSize) {
    const { next, data } = await overflow.load();
    payload = payload.concat(data);
    overflow = next;
  }
  return record.decode(payload.take(payloadSize)).columns;
}

async function* cellsOf(page: Page, depth = 0): AsyncGenerator<Cell> {
  // Each lazy target is a decode of its own, so `maxDepth` sees no loop.
  if (depth > 20) throw new RangeError("The b-tree is too deep");
  if (page.kind === "leaf") return yield* page.cells;
  for (const child of [...page.cells.map((b) => b.child), page.rightmost]) {
    yield* cellsOf(await child.load(), depth + 1);
  }
}

async function find(page: Page, rowid: bigint): Promise<Cell | undefined> {
  if (page.kind === "leaf") return page.cells.find((x) => x.rowid === rowid);
  const branch = page.cells.find(({ lastRowid }) => rowid <= lastRowid);
  return find(await (branch?.child ?? page.rightmost).load(), rowid);
}

async function rootOf(reader: BinaryReader, table: string): Promise<Page> {
  const settings = await reader.read(header);
  const page = pageOf(settings);
  for await (const cell of cellsOf(await reader.read(page))) {
    const [, name, , root] = await columnsOf(cell);
    if (name !== table) continue;
    reader.seek((Number(root) - 1) * settings.pageSize);
    return await reader.read(page);
  }
  throw new RangeError(`No table is named ${table}`);
}

async function rowsOf(bytes: Uint8Array, table: string) {
  await using reader = BinaryReader.from(bytes);
  const rows = [];
  for await (const cell of cellsOf(await rootOf(reader, table))) {
    rows.push([cell.rowid, ...await columnsOf(cell)]);
  }
  return rows;
}

const file = (await ByteVector.fromBase64(recorded.file).inflate())
  .toUint8Array();

/** The row that the recorded SQL inserts into `notes`. */
function note(n: number) {
  const letter = String.fromCharCode(97 + n % 26);
  return [n, letter.repeat(n % 30 === 0 ? n * 1000 : 400 + n)];
}

/** A value as SQL's `quote` writes it. */
function quote(value: unknown): string {
  if (value instanceof ByteVector) return `X'${value.toHex().toUpperCase()}'`;
  return typeof value === "string" ? `'${value}'` : `${value ?? "NULL"}`;
}

Deno.test("SQLite: the header is sqlite3's", () => {
  const { pageSize, pageCount } = header.decodePrefix(file).value;
  assert.deepEqual([pageSize, pageCount], [512, recorded.pageCount]);
});

Deno.test("SQLite: every serial type, and rowids of up to nine bytes", async () => {
  const rows = await rowsOf(file, "kinds");
  assert.deepEqual(rows.map((row) => row.map(quote).join("|")), recorded.kinds);
});

Deno.test("SQLite: a tree of three levels, with overflow pages", async () => {
  assert.deepEqual(
    await rowsOf(file, "notes"),
    Array.from({ length: 90 }, (_, i) => [BigInt(i + 1), ...note(i + 1)]),
  );
});

Deno.test("SQLite: a look-up in a ranged source fetches little", async () => {
  const lengths: number[] = [];
  await using reader = BinaryReader.from({
    size: file.length,
    read(offset, length) {
      lengths.push(length);
      return Promise.resolve(file.slice(offset, offset + length));
    },
  });
  const cell = await find(await rootOf(reader, "notes"), 45n);
  assert.deepEqual(await columnsOf(cell!), note(45));
  // The schema, and one read for each level that its read-ahead did not bring.
  assert.equal(lengths.length, 3);
  assert.ok(lengths.reduce((a, b) => a + b) < file.length / 4);
});

Deno.test("SQLite: damage is an error that says where", async () => {
  await assert.rejects(rowsOf(file.subarray(0, 50_000), "notes"), {
    kind: "insufficient-bits",
  });
  await assert.rejects(rowsOf(file.with(512, 7), "kinds"), {
    kind: "unknown-discriminator",
    bitOffset: 512 * 8,
  });
  assert.throws(() => record.decode(hex`02 0a`), { path: ["columns", 0] });

  let refused = 0;
  for (let at = 512; at < 1024; at += 7) {
    await rowsOf(file.with(at, file[at] ^ 0x95), "kinds").catch((error) => {
      assert.ok(error instanceof CodecError, `byte ${at}: ${error}`);
      refused++;
    });
  }
  assert.ok(refused > 0);
});
