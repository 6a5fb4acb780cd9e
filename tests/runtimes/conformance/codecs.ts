import { ByteVector, hex } from "@x/bits";
import * as c from "@x/bits/codec";
import { type Cases, fails } from "./assert.ts";
import { roundTrip } from "./round_trip.ts";

interface Tree {
  id: number;
  children: Tree[];
}

/** Builds the codecs when it is called, since that moment decides their path. */
export function codecCases(): Cases {
  const header = c.struct({
    sync: c.constant(0x47),
    urgent: c.bool,
    channel: c.uint(15),
    name: c.variableSizeBytes(c.uint8, c.utf8),
    samples: c.arrayOfN(c.uint16L, c.int32L),
  });
  const value = { urgent: true, channel: 7, name: "é", samples: [1, -2] };
  const wire = hex`47 8007 02c3a9 0200 01000000 feffffff`;
  const tree: c.Codec<Tree> = c.struct({
    id: c.uint8,
    children: c.arrayOfN(c.uint8, c.lazily(() => tree)),
  });
  const checked = c.checksummed(c.ascii, c.checksums.crc32);

  return {
    "a struct": roundTrip(header, value, wire),
    "wide integers and varints": roundTrip(
      c.tuple(c.uint(53), c.int(3), c.int64L, c.uvint, c.zlong),
      [2 ** 53 - 1, -4, -2n, 300, -65n],
      hex`fffffffffffffc feffffffffffffff ac02 8101`,
    ),
    "floats, with native float16 or without": roundTrip(
      c.tuple(c.float16, c.float16, c.float32L, c.float64),
      [65504, 2 ** -24, -0, -Infinity],
      hex`7bff 0001 00000080 fff0000000000000`,
    ),
    "a union": roundTrip(
      c.array(c.union("type", c.uint8, {
        ping: [1, c.struct({ id: c.uint16 })],
        text: [2, c.struct({ body: c.cstring })],
      })),
      [{ type: "text", body: "a" }, { type: "ping", id: 258 }],
      hex`02 6100 01 0102`,
    ),
    "a field that depends on another": roundTrip(
      c.struct({ size: c.uint8 })
        .append(({ size }) => ({ text: c.fixedSizeBytes(size, c.utf8) })),
      { size: 2, text: "hi" },
      hex`02 6869`,
    ),
    "recursion": roundTrip(
      tree,
      { id: 1, children: [{ id: 2, children: [] }] },
      hex`01 01 02 00`,
    ),
    "a checksum": roundTrip(checked, "IEND", hex`49454e44 ae426082`),

    async "errors have a kind, a path and an offset"() {
      await fails(() => header.decode(wire.patch(4, hex`ff`)), {
        kind: "invalid-value",
        path: ["name"],
      });
      await fails(() => header.decode(wire.take(2)), {
        kind: "insufficient-bits",
        path: ["channel"],
        bitOffset: 9,
      });
      await fails(() => header.encode({ ...value, samples: [1, 2 ** 31] }), {
        kind: "invalid-value",
        path: ["samples", 1],
      });
      await fails(() => checked.decode(new Uint8Array(8)), {
        kind: "checksum-mismatch",
      });
    },

    "deep input meets the limit before the end of the stack": () =>
      fails(() => tree.decode(ByteVector.fill(100_000, 1)), {
        kind: "limit-exceeded",
      }),
  };
}
