/** Gives an object properties that are computed when first read. */
export function defineLazily(object: object, makers: Record<string, () => unknown>): void {
  for (const name of Object.keys(makers)) {
    const set = (value: unknown) => {
      Object.defineProperty(object, name, { value, writable: true, enumerable: true, configurable: true });
      return value;
    };
    Object.defineProperty(object, name, { get: () => set(makers[name]()), set, enumerable: true, configurable: true });
  }
}
