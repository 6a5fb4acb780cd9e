import { testWorker } from "../examples/_worker_cases.ts";
import { denoServe, workerd } from "./_servers.ts";

for (const [name, start] of Object.entries({ workerd, denoServe })) {
  Deno.test(`examples/worker.ts on ${name}`, async (t) => {
    await using server = await start("examples/worker.ts");
    await testWorker(
      t,
      (init) =>
        fetch(server.url, { ...init, signal: AbortSignal.timeout(30_000) }),
    );
  });
}
