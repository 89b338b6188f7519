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
