/** What becomes of a rejection that no listener of `process` takes. */
import { codedError } from './errors';

const loadProcess = () => require<typeof import('./process')>('./process').process;

/** A reason that has no stack is wrapped in an error. */
export function errorForRejection(reason: unknown): unknown {
  if (typeof reason === 'object' && reason !== null && Object.hasOwn(reason, 'stack')) return reason;
  const message =
    'This error originated either by throwing inside of an async function without a catch block, or by rejecting a ' +
    `promise which was not handled with .catch(). The promise rejected with the reason "${engine.describe(reason)}".`;
  const error = codedError(Error, 'ERR_UNHANDLED_REJECTION', message);
  error.name = 'UnhandledPromiseRejection';
  error.stack = `${error.name}: ${message}`;
  return error;
}

export function warnOfRejection(reason: unknown): void {
  const stack = typeof reason === 'object' ? (reason as Members | null)?.stack : undefined;
  loadProcess().emitWarning(
    typeof stack === 'string' ? stack : engine.describe(reason),
    'UnhandledPromiseRejectionWarning',
  );
}

export function warnOfLateHandler(): void {
  loadProcess().emitWarning('Promise rejection was handled asynchronously', 'PromiseRejectionHandledWarning');
}
