/** Carries what `AsyncLocalStorage` holds into the loop's callbacks. The library does the same for promises. */

export function enterContext(context: unknown): void {
  // Promises pay for contexts only once one has been set.
  if (context !== engine.asyncContext()) engine.setAsyncContext(context);
}

/** The task, made to run in the present context. */
export function inPresentContext(task: () => void): () => void {
  const context = engine.asyncContext();
  return context === undefined ? task : () => (enterContext(context), task());
}

export function callInContext<T>(context: unknown, work: () => T): T {
  const outer = engine.asyncContext();
  enterContext(context);
  try {
    return work();
  } finally {
    enterContext(outer);
  }
}
