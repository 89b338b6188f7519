import { GuestError, Termination, type GuestErrorDetails } from '../engine/errors';

/** The program has asked to end. */
export class ProgramExit extends Termination {
  constructor(readonly code: number) {
    super(`The program exited with code ${code}`);
  }
}

/** An exception that ends the program, with the exit code that its listeners left. */
export class UncaughtError extends GuestError {
  constructor(
    details: GuestErrorDetails,
    readonly exitCode: number,
  ) {
    super(details);
  }
}
