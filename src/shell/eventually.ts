/** A run gives its result at once, unless it has had to wait on Node's loop. */
export type Eventually<T> = T | Promise<T>;

/** Goes on with the result of `work`, or with what it threw, as soon as there is one. */
export function afterwards<T, Result>(
  work: () => Eventually<T>,
  onResult: (result: T) => Eventually<Result>,
  onError: (error: unknown) => Eventually<Result> = rethrow,
): Eventually<Result> {
  let outcome: Eventually<T>;
  try {
    outcome = work();
  } catch (error) {
    return onError(error);
  }
  return outcome instanceof Promise ? outcome.then(onResult, onError) : onResult(outcome);
}

/** As `try` and `finally` do. */
export function tidyingUp<T>(work: () => Eventually<T>, tidy: () => void): Eventually<T> {
  return afterwards(
    work,
    (result) => (tidy(), result),
    (error) => (tidy(), rethrow(error)),
  );
}

function rethrow(error: unknown): never {
  throw error;
}
