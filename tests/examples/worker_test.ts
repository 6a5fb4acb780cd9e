import assert from "node:assert/strict";
import worker from "../../examples/worker.ts";
import { capture, record, type Send, testWorker } from "./_worker_cases.ts";

const send: Send = (init) =>
  worker.fetch(new Request("http://localhost/", init));

Deno.test("the worker", (t) => testWorker(t, send));

Deno.test("the worker reads only as its client does, and stops with it", async () => {
  const cancelled = Promise.withResolvers<void>();
  let sent = 0;
  const endless = new ReadableStream<Uint8Array>({
    start: (controller) => controller.enqueue(capture().toUint8Array()),
    pull(controller) {
      if (++sent < 10_000) controller.enqueue(record(sent * 1000));
      else controller.close();
    },
    cancel: () => cancelled.resolve(),
  });
  const { body } = await send({ method: "POST", body: endless });
  await new Promise((resolve) => setTimeout(resolve, 20));
  assert.ok(sent < 100, `${sent} records were read`);
  await body!.cancel();
  await cancelled.promise;
});
