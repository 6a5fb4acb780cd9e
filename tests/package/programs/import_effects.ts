// Imports the module in the first argument, and prints what that did to the realm.

const effects: string[] = [];

function watch(owner: object, name: string): void {
  const original = Reflect.get(owner, name);
  const spy = new Proxy(original, {
    apply: (
      ...args
    ) => (effects.push(`called ${name}`), Reflect.apply(...args)),
    construct: (
      ...args
    ) => (effects.push(`called ${name}`), Reflect.construct(...args)),
  });
  Reflect.set(owner, name, spy);
}

/** Every property of the global object, of its values and of their prototypes. */
function properties(): Map<string, unknown> {
  const owners = new Map<string, unknown>([["globalThis", globalThis]]);
  for (const name of Object.getOwnPropertyNames(globalThis)) {
    const { value } = Object.getOwnPropertyDescriptor(globalThis, name)!;
    owners.set(name, value).set(`${name}.prototype`, value?.prototype);
  }
  const found = new Map<string, unknown>();
  for (const [name, owner] of owners) {
    if (Object(owner) !== owner) continue;
    for (const key of Reflect.ownKeys(owner as object)) {
      const { value, get } = Object.getOwnPropertyDescriptor(owner, key)!;
      found.set(`${name}.${String(key)}`, get ?? value);
    }
  }
  return found;
}

for (
  const name of [
    "Function",
    "eval",
    "setTimeout",
    "setInterval",
    "queueMicrotask",
    "addEventListener",
    "fetch",
  ]
) watch(globalThis, name);
watch(crypto, "getRandomValues");

const before = properties();
await import(Deno.args[0]);
const after = properties();
for (const name of new Set([...before.keys(), ...after.keys()])) {
  if (!Object.is(before.get(name), after.get(name))) {
    effects.push(`changed ${name}`);
  }
}
console.log(JSON.stringify(effects));
