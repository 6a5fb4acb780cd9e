// A page in headless Chromium, driven through the DevTools protocol.

// deno-lint-ignore-file no-explicit-any
import { pathToFileURL } from "node:url";
import { scratch } from "../../tools/run.ts";
import { startChromium } from "./_chromium.ts";

const SHIFT = 8;
const KEY_CODES: Record<string, number> = { Tab: 9, Enter: 13 };

async function portOf(log: ReadableStream<Uint8Array>): Promise<string> {
  let text = "";
  for await (const chunk of log.values({ preventCancel: true })) {
    text += new TextDecoder().decode(chunk);
    const port = /listening on ws:\/\/127.0.0.1:(\d+)\//.exec(text)?.[1];
    if (port) return port;
  }
  throw new Error(`Chromium did not start:\n${text}`);
}

export async function openBrowser() {
  const folder = scratch();
  const browser = await startChromium(
    `${folder.path}/profile`,
    "--remote-debugging-port=0",
    "about:blank",
  );
  const port = await portOf(browser.stderr);
  const drained = browser.stderr.pipeTo(new WritableStream());
  const tab = await fetch(`http://127.0.0.1:${port}/json/new?about:blank`, {
    method: "PUT",
  });
  const socket = new WebSocket((await tab.json()).webSocketDebuggerUrl);
  await new Promise((resolve) => socket.onopen = resolve);

  /** Exceptions, console errors and requests for anything but the page. */
  const complaints: string[] = [];
  const replies: PromiseWithResolvers<any>[] = [];
  let onLoad = () => {};
  socket.onmessage = ({ data }) => {
    const { id, result, error, method, params } = JSON.parse(data);
    if (error) replies[id].reject(new Error(error.message));
    else if (result) replies[id].resolve(result);
    else if (method === "Page.loadEventFired") onLoad();
    else if (method === "Log.entryAdded") complaints.push(params.entry.text);
    else if (method === "Runtime.exceptionThrown") {
      complaints.push(params.exceptionDetails.exception.description);
    } else if (method === "Network.requestWillBeSent") {
      if (params.type !== "Document") complaints.push(params.request.url);
    }
  };

  function send(method: string, params: object = {}): Promise<any> {
    const id = replies.push(Promise.withResolvers()) - 1;
    socket.send(JSON.stringify({ id, method, params }));
    return replies[id].promise;
  }

  async function evaluate(expression: string): Promise<any> {
    const { result, exceptionDetails } = await send("Runtime.evaluate", {
      expression,
      awaitPromise: true,
      returnByValue: true,
    });
    if (exceptionDetails) throw new Error(result.description);
    return result.value;
  }

  const nextFrame = () => evaluate("new Promise(requestAnimationFrame)");

  /** Moves the mouse to `share` of the width of the element that `expression` gives. */
  async function hover(expression: string, share = 0.5) {
    const box = await evaluate(
      `${expression}.getBoundingClientRect().toJSON()`,
    );
    const at = { x: box.x + box.width * share, y: box.y + box.height / 2 };
    await send("Input.dispatchMouseEvent", { type: "mouseMoved", ...at });
    await nextFrame();
    return at;
  }

  for (const domain of ["Page", "Runtime", "Log", "Network"]) {
    await send(`${domain}.enable`);
  }

  return {
    complaints,
    evaluate,
    hover,
    async open(
      html: string,
      { width = 1200, height = 600, isDark = false } = {},
    ) {
      const path = `${folder.path}/${replies.length}.html`;
      await Deno.writeTextFile(path, html);
      await send("Input.dispatchMouseEvent", {
        type: "mouseMoved",
        x: 0,
        y: 0,
      });
      await send("Emulation.setDeviceMetricsOverride", {
        width,
        height,
        deviceScaleFactor: 1,
        mobile: false,
      });
      const value = isDark ? "dark" : "light";
      await send("Emulation.setEmulatedMedia", {
        features: [{ name: "prefers-color-scheme", value }],
      });
      const loaded = new Promise<void>((resolve) => onLoad = resolve);
      await send("Page.navigate", { url: pathToFileURL(path).href });
      await loaded;
      await nextFrame();
    },
    async click(expression: string) {
      const at = await hover(expression);
      for (const type of ["mousePressed", "mouseReleased"]) {
        const event = { type, ...at, button: "left", clickCount: 1 };
        await send("Input.dispatchMouseEvent", event);
      }
    },
    /** Presses each key, which may be written as `Shift+Tab`. */
    async press(...keys: string[]) {
      for (const name of keys) {
        const key = name.replace("Shift+", "");
        const modifiers = key === name ? 0 : SHIFT;
        const event = { key, modifiers, windowsVirtualKeyCode: KEY_CODES[key] };
        await send("Input.dispatchKeyEvent", { type: "keyDown", ...event });
        await send("Input.dispatchKeyEvent", { type: "keyUp", ...event });
      }
    },
    /** A PNG file, in base64. */
    async screenshot(): Promise<string> {
      return (await send("Page.captureScreenshot")).data;
    },
    async [Symbol.asyncDispose]() {
      const closed = new Promise((resolve) => socket.onclose = resolve);
      send("Browser.close");
      await Promise.all([closed, browser.status, drained]);
      folder[Symbol.dispose]();
    },
  };
}
