// Answers with the entry of the posted tar archive that the path names.

import { BinaryReader } from "@x/bits";
import { entries } from "../../../examples/tar/entries.ts";

export default {
  async fetch({ url, body }: Request): Promise<Response> {
    const reader = BinaryReader.from(body!);
    for await (const { name, size } of entries(reader)) {
      if (`/${name}` !== new URL(url).pathname) continue;
      return new Response(reader.stream(size));
    }
    return new Response("No such entry", { status: 404 });
  },
};
