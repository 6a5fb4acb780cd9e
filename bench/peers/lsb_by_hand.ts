// Plain DataView loops for frames of 8 bytes whose fields start at the low end. They check nothing.

import type { Format } from "./_types.ts";
import { viewOf } from "./_view.ts";

export const lsbFrames: Format[] = [{
  decodeAll(bytes, count) {
    const view = viewOf(bytes);
    const values = new Array(count);
    for (let n = 0, i = 0; n < count; n++, i += 8) {
      const a = view.getInt32(i, true);
      const b = view.getInt32(i + 4, true);
      values[n] = {
        mode: a & 15,
        torque: (a << 16) >> 20,
        speed: a >>> 16,
        load: b & 127,
        isOn: (b & 128) !== 0,
        fuel: (b >> 8) & 1023,
        heat: (b << 4) >> 22,
        counter: b >>> 28,
      };
    }
    return values;
  },
  encodeAll(values) {
    const bytes = new Uint8Array(values.length * 8);
    const view = viewOf(bytes);
    for (let n = 0, i = 0; n < values.length; n++, i += 8) {
      const v = values[n];
      view.setInt32(
        i,
        v.mode | ((v.torque & 4095) << 4) | (v.speed << 16),
        true,
      );
      view.setInt32(
        i + 4,
        v.load | (v.isOn ? 128 : 0) | (v.fuel << 8) | ((v.heat & 1023) << 18) |
          (v.counter << 28),
        true,
      );
    }
    return bytes;
  },
}, {
  decodeAll(bytes, count) {
    const view = viewOf(bytes);
    const values = new Array(count);
    for (let n = 0, i = 0; n < count; n++, i += 8) {
      const a = view.getInt32(i, true);
      const b = view.getInt32(i + 4, true);
      values[n] = {
        front: a & 32767,
        rear: (a >> 15) & 32767,
        slip: (a >>> 30) | ((b << 21) >> 19),
        angle: (b << 8) >> 19,
        check: b >>> 24,
      };
    }
    return values;
  },
  encodeAll(values) {
    const bytes = new Uint8Array(values.length * 8);
    const view = viewOf(bytes);
    for (let n = 0, i = 0; n < values.length; n++, i += 8) {
      const v = values[n];
      view.setInt32(i, v.front | (v.rear << 15) | (v.slip << 30), true);
      view.setInt32(
        i + 4,
        ((v.slip >> 2) & 2047) | ((v.angle & 8191) << 11) | (v.check << 24),
        true,
      );
    }
    return bytes;
  },
}, {
  decodeAll(bytes, count) {
    const view = viewOf(bytes);
    const values = new Array(count);
    for (let n = 0, i = 0; n < count; n++, i += 8) {
      const a = view.getInt32(i, true);
      const b = view.getInt32(i + 4, true);
      values[n] = {
        volts: a & 0xfffff,
        amps: (a >>> 20) | ((b << 24) >> 12),
        cell: (b >> 8) & 31,
        isLow: (b & 0x2000) !== 0,
        isHot: (b & 0x4000) !== 0,
        charge: (b >> 15) & 511,
      };
    }
    return values;
  },
  encodeAll(values) {
    const bytes = new Uint8Array(values.length * 8);
    const view = viewOf(bytes);
    for (let n = 0, i = 0; n < values.length; n++, i += 8) {
      const v = values[n];
      view.setInt32(i, v.volts | (v.amps << 20), true);
      view.setInt32(
        i + 4,
        ((v.amps >> 12) & 255) | (v.cell << 8) | (v.isLow ? 0x2000 : 0) |
          (v.isHot ? 0x4000 : 0) | (v.charge << 15),
        true,
      );
    }
    return bytes;
  },
}];
