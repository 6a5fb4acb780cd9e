// Linux's `struct can_frame` with scaled signals, from the public API alone.
import assert from "node:assert/strict";
import { hex, StreamDecoder } from "@x/bits";
import * as c from "@x/bits/codec";
import { Random } from "../codec/_random.ts";
import { assertCodes, assertUnencodable } from "../codec/_support.ts";

// As a DBC file has it: start|bits@order sign (factor,offset). Order 1 is Intel's.
//   SG_ voltage     :  0|13@1+ (0.125,0)
//   SG_ current     : 13|14@1- (0.25,0)
//   SG_ temperature : 27|9@1+  (0.5,-40)
//   SG_ isCharging  : 36|1@1+  (1,0)
//   SG_ charge      : 47|10@0+ (0.1,0)
//   SG_ slope       : 53|14@0- (-0.01,5)
const battery = c.struct({
  intel: c.lsbFirst(c.struct({
    voltage: c.scaled(c.uint(13), { factor: 0.125 }),
    current: c.scaled(c.int(14), { factor: 0.25 }),
    temperature: c.scaled(c.uint(9), { factor: 0.5, offset: -40 }),
    isCharging: c.bool,
  })),
  charge: c.scaled(c.uint(10), { factor: 0.1 }),
  slope: c.scaled(c.int(14), { factor: -0.01, offset: 5 }),
});

const frame = c.struct({
  header: c.lsbFirst(c.struct({
    id: c.uint(29),
    isError: c.bool,
    isRemote: c.bool,
    isExtended: c.bool,
  })),
  length: c.constant(8),
  padding: c.ignore(24),
  signals: battery,
});

const sample = {
  header: { id: 0x18ff50e5, isError: false, isRemote: false, isExtended: true },
  signals: {
    intel: {
      voltage: 400.5,
      current: -12.25,
      temperature: 21.5,
      isCharging: true,
    },
    charge: 80,
    slope: 6,
  },
};

Deno.test("a frame is read and written", () => {
  assertCodes(frame, sample, "e550ff98 08 000000 84ecf9df13 c83f9c");
  const log = hex`e550ff98 08 000000 84ecf9df13 c83f9c`.toUint8Array();
  const chunks = [log.subarray(0, 9), log.subarray(9), log];
  assert.deepEqual([...StreamDecoder.many(frame).decode(chunks)], [
    sample,
    sample,
  ]);
});

Deno.test("signals agree with shifts and masks on random data", () => {
  const rng = new Random(1);
  for (let i = 0; i < 500; i++) {
    const data = rng.bytes(8);
    data[4] &= 0x1f; // No signal has the other bits.
    const view = new DataView(data.buffer);
    const intel = view.getBigUint64(0, true);
    const motorola = view.getBigUint64(0);
    const unsigned = (bits: number, word: bigint) =>
      Number(BigInt.asUintN(bits, word));
    const signed = (bits: number, word: bigint) =>
      Number(BigInt.asIntN(bits, word));
    const signals = battery.decode(data);
    assert.deepEqual(signals, {
      intel: {
        voltage: unsigned(13, intel) * 0.125,
        current: signed(14, intel >> 13n) * 0.25,
        temperature: unsigned(9, intel >> 27n) * 0.5 - 40,
        isCharging: unsigned(1, intel >> 36n) === 1,
      },
      charge: unsigned(10, motorola >> 14n) * 0.1,
      slope: signed(14, motorola) * -0.01 + 5,
    });
    assert.deepEqual(battery.encode(signals), data);
  }
});

Deno.test("a reading goes to the nearest step, or is refused", () => {
  const at = (temperature: number) => ({
    ...sample.signals,
    intel: { ...sample.signals.intel, temperature },
  });
  assert.deepEqual(battery.decode(battery.encode(at(21.4))), at(21.5));
  assertUnencodable(battery, at(216), {
    path: ["intel", "temperature"],
    message: /the range is -40 to 215.5/,
  });
});
