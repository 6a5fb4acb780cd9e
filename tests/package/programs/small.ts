// The program whose bundle is measured: a struct, integers and a stream.

import { int32L, struct, uint, uint8 } from "@x/bits/codec";
import { StreamDecoder } from "@x/bits/stream";

const record = struct({ kind: uint8, channel: uint(24), value: int32L });
const input = Uint8Array.of(1, 0, 0, 2, 3, 0, 0, 0);
console.log(JSON.stringify([...StreamDecoder.many(record).decode(input)]));
