// Plain DataView loops, one for each format. They check nothing.

import type { Library } from "./_types.ts";
import { viewOf } from "./_view.ts";
import { lsbFrames } from "./lsb_by_hand.ts";

export default {
  aligned: [{
    decodeAll(bytes, count) {
      const view = viewOf(bytes);
      const values = new Array(count);
      for (let n = 0, i = 0; n < count; n++, i += 18) {
        values[n] = {
          id: view.getUint32(i),
          channel: view.getUint16(i + 4),
          delta: view.getInt16(i + 6),
          value: view.getFloat32(i + 8),
          count: view.getInt32(i + 12),
          flags: view.getUint8(i + 16),
          quality: view.getUint8(i + 17),
        };
      }
      return values;
    },
    encodeAll(values) {
      const bytes = new Uint8Array(values.length * 18);
      const view = viewOf(bytes);
      for (let n = 0, i = 0; n < values.length; n++, i += 18) {
        const v = values[n];
        view.setUint32(i, v.id);
        view.setUint16(i + 4, v.channel);
        view.setInt16(i + 6, v.delta);
        view.setFloat32(i + 8, v.value);
        view.setInt32(i + 12, v.count);
        view.setUint8(i + 16, v.flags);
        view.setUint8(i + 17, v.quality);
      }
      return bytes;
    },
  }, {
    decodeAll(bytes, count) {
      const view = viewOf(bytes);
      const values = new Array(count);
      for (let n = 0, i = 0; n < count; n++, i += 15) {
        values[n] = {
          x: view.getFloat32(i, true),
          y: view.getFloat32(i + 4, true),
          z: view.getFloat32(i + 8, true),
          r: view.getUint8(i + 12),
          g: view.getUint8(i + 13),
          b: view.getUint8(i + 14),
        };
      }
      return values;
    },
    encodeAll(values) {
      const bytes = new Uint8Array(values.length * 15);
      const view = viewOf(bytes);
      for (let n = 0, i = 0; n < values.length; n++, i += 15) {
        const v = values[n];
        view.setFloat32(i, v.x, true);
        view.setFloat32(i + 4, v.y, true);
        view.setFloat32(i + 8, v.z, true);
        view.setUint8(i + 12, v.r);
        view.setUint8(i + 13, v.g);
        view.setUint8(i + 14, v.b);
      }
      return bytes;
    },
  }, {
    decodeAll(bytes, count) {
      const view = viewOf(bytes);
      const values = new Array(count);
      for (let n = 0, i = 0; n < count; n++, i += 11) {
        values[n] = {
          order: view.getUint32(i, true),
          price: view.getInt32(i + 4, true),
          quantity: view.getUint16(i + 8, true),
          side: view.getUint8(i + 10),
        };
      }
      return values;
    },
    encodeAll(values) {
      const bytes = new Uint8Array(values.length * 11);
      const view = viewOf(bytes);
      for (let n = 0, i = 0; n < values.length; n++, i += 11) {
        const v = values[n];
        view.setUint32(i, v.order, true);
        view.setInt32(i + 4, v.price, true);
        view.setUint16(i + 8, v.quantity, true);
        view.setUint8(i + 10, v.side);
      }
      return bytes;
    },
  }],
  bitFields: [{
    decodeAll(bytes, count) {
      const view = viewOf(bytes);
      const values = new Array(count);
      for (let n = 0, i = 0; n < count; n++, i += 4) {
        const w = view.getInt32(i);
        values[n] = {
          sync: w >>> 24,
          error: w >> 23 & 1,
          start: w >> 22 & 1,
          priority: w >> 21 & 1,
          pid: w >> 8 & 8191,
          scrambling: w >> 6 & 3,
          adaptation: w >> 4 & 3,
          counter: w & 15,
        };
      }
      return values;
    },
    encodeAll(values) {
      const bytes = new Uint8Array(values.length * 4);
      const view = viewOf(bytes);
      for (let n = 0, i = 0; n < values.length; n++, i += 4) {
        const v = values[n];
        view.setInt32(
          i,
          v.sync << 24 | v.error << 23 | v.start << 22 | v.priority << 21 |
            v.pid << 8 | v.scrambling << 6 | v.adaptation << 4 | v.counter,
        );
      }
      return bytes;
    },
  }, {
    decodeAll(bytes, count) {
      const view = viewOf(bytes);
      const values = new Array(count);
      for (let n = 0, i = 0; n < count; n++, i += 8) {
        const a = view.getInt32(i);
        const b = view.getInt32(i + 4);
        values[n] = {
          version: a >>> 28,
          ihl: a >> 24 & 15,
          dscp: a >> 18 & 63,
          ecn: a >> 16 & 3,
          length: a & 65535,
          id: b >>> 16,
          flags: b >> 13 & 7,
          offset: b & 8191,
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
          v.version << 28 | v.ihl << 24 | v.dscp << 18 | v.ecn << 16 | v.length,
        );
        view.setInt32(i + 4, v.id << 16 | v.flags << 13 | v.offset);
      }
      return bytes;
    },
  }, {
    decodeAll(bytes, count) {
      const view = viewOf(bytes);
      const values = new Array(count);
      for (let n = 0, i = 0; n < count; n++, i += 2) {
        const w = view.getUint16(i);
        values[n] = { red: w >> 11, green: w >> 5 & 63, blue: w & 31 };
      }
      return values;
    },
    encodeAll(values) {
      const bytes = new Uint8Array(values.length * 2);
      const view = viewOf(bytes);
      for (let n = 0, i = 0; n < values.length; n++, i += 2) {
        const v = values[n];
        view.setUint16(i, v.red << 11 | v.green << 5 | v.blue);
      }
      return bytes;
    },
  }],
  lsbFrames,
} satisfies Library;
