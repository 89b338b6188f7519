/** The machine cannot run here. The message says what is missing. */
export class UnsupportedPlatform extends Error {
  override readonly name = 'UnsupportedPlatform';
}

/** An allocation by the host found the heap's whole address space in use. */
export class HeapExhausted extends Error {
  override readonly name = 'HeapExhausted';

  constructor() {
    super('The guest heap is full');
  }
}

export class LackOfAddressSpace extends UnsupportedPlatform {
  constructor(bytes: number) {
    super(
      `Lazuli reserves ${(bytes / 2 ** 30).toFixed(1)} GiB of address space for each of an engine's two machines, besides Node's ` +
        'own, and cannot have it here. Little of that takes memory: raise `ulimit -v`, or dispose of other engines',
    );
  }
}
