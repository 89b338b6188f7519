import { Termination } from '../engine/errors';

/** The program has asked to end. */
export class ProgramExit extends Termination {
  constructor(readonly code: number) {
    super(`The program exited with code ${code}`);
  }
}
