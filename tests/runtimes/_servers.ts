// Real servers, on loopback, on a port that the system picks.

import { bundle } from "../../tools/bundle.ts";
import { program } from "../../tools/npm.ts";
import { inCheckout, scratch } from "../../tools/run.ts";
import wrangler from "../../examples/worker/wrangler.json" with {
  type: "json",
};

export interface Server extends AsyncDisposable {
  readonly url: string;
  readonly pid: number;
}

/** Starts a program, and waits until it prints its port. */
async function serve(
  command: string,
  args: string[],
  port: RegExp,
): Promise<Server> {
  const child = new Deno.Command(command, {
    args,
    cwd: inCheckout(),
    env: { NO_COLOR: "1" },
    stdout: "piped",
    stderr: "piped",
  }).spawn();
  const listening = Promise.withResolvers<string>();
  let log = "";
  const ended = Promise.all([child.stdout, child.stderr].map(async (output) => {
    for await (const text of output.pipeThrough(new TextDecoderStream())) {
      const found = port.exec(log += text);
      if (found) listening.resolve(found[1]);
    }
  })).then(async () => {
    await child.status;
    listening.reject(new Error(`Cannot start ${command}:\n${log}`));
  });
  return {
    url: `http://127.0.0.1:${await listening.promise}/`,
    pid: child.pid,
    [Symbol.asyncDispose]() {
      // A gentler signal would wait for the client's idle connections.
      child.kill("SIGKILL");
      return ended;
    },
  };
}

export function denoServe(entry: string): Promise<Server> {
  const args = ["serve", "--host=127.0.0.1", "--port=0", entry];
  return serve(Deno.execPath(), args, /127\.0\.0\.1:(\d+)\//);
}

export async function workerd(
  entry: string,
  date: string = wrangler.compatibility_date,
  flags: string[] = [],
): Promise<Server> {
  using folder = scratch({
    "worker.js": await bundle(entry),
    "config.capnp": `
      using Workerd = import "/workerd/workerd.capnp";
      const config :Workerd.Config = (
        services = [(name = "main", worker = (
          modules = [(name = "worker.js", esModule = embed "worker.js")],
          compatibilityDate = "${date}",
          compatibilityFlags = ${JSON.stringify(flags)},
        ))],
        sockets = [(name = "http", address = "127.0.0.1:0", service = "main")],
      );`,
  });
  const args = ["serve", `${folder.path}/config.capnp`, "--control-fd=1"];
  return await serve(await program("workerd"), args, /"port":(\d+)\D/);
}
