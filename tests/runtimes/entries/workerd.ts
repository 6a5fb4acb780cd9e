// Answers with the report that the path names.

import { conformance, type Report } from "../conformance/mod.ts";

const runs: Record<string, () => Promise<Report>> = {
  "/module": conformance("auto"),
  "/never": conformance("never"),
  "/request": () => conformance("auto")(),
};

export default {
  async fetch({ url }: Request): Promise<Response> {
    return Response.json(await runs[new URL(url).pathname]());
  },
};
