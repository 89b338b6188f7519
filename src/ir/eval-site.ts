import { FunctionFlag } from './ir';
import type { FunctionTemplate, IrFunction } from './ir';
import type { Scope } from './scopes/scope';

/** The place of a direct eval. It poses as a function so that the guest can hand it back, as a FunctionInfo. */
export class EvalSite implements FunctionTemplate {
  readonly name = 'eval';
  readonly flags = FunctionFlag.TopLevel;
  readonly length = 0;
  readonly expectedProperties = 0;
  readonly source = undefined;
  readonly start = 0;
  readonly end = 0;
  readonly libraryIndex = -1;

  constructor(
    readonly scope: Scope,
    /** The `Source.referrer` of the code that is evaluated here. */
    readonly referrer: string,
  ) {}

  lower(): IrFunction {
    throw new Error('The site of an eval cannot be called');
  }
}
