type Method = (this: never, ...args: never[]) => unknown;

/** Calls `after` with the result of each call of these methods. A proxy keeps a method's name and length. */
export function afterCalls<Self>(
  owner: object | undefined,
  names: readonly string[],
  after: (result: unknown, self: Self, args: unknown[]) => void,
): void {
  for (const name of owner ? names : []) {
    const known = Object.getOwnPropertyDescriptor(owner, name);
    const part = known?.set ? 'set' : 'value';
    if (typeof known?.[part] !== 'function') continue;
    const apply = (method: Method, self: Self, args: unknown[]): unknown => {
      const result = Reflect.apply(method, self, args);
      after(result, self, args);
      return result;
    };
    Object.defineProperty(owner, name, { ...known, [part]: new Proxy(known[part], { apply }) });
  }
}

/** Hears events before the page's own listeners can stop them. */
export function hear(target: EventTarget, types: readonly string[], listener: (event: Event) => void): void {
  for (const type of types) target.addEventListener(type, listener, { capture: true, passive: true });
}
