import { FunctionFlag, type FunctionTemplate, type IrFunction } from './ir';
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
  functionId = -1;
  private found: Scope | undefined = undefined;

  constructor(
    readonly scopeId: number,
    private readonly findScope: () => Scope,
    /** The `Source.referrer` of the code that is evaluated here. */
    readonly referrer: string,
  ) {}

  /** In a function from a cache, asking for it has the source parsed. */
  get scope(): Scope {
    return (this.found ??= this.findScope());
  }

  lower(): IrFunction {
    throw new Error('The site of an eval cannot be called');
  }
}
