/** The identities of a source's captured variables. They outlast its analysis, and can be named without one. */
import type { Source } from '../ir';

export class Variable {
  constructor(
    /** The one that declares it. */
    readonly source: Source,
    readonly scopeId: number,
    /** Its place in the scope's cell. */
    readonly index: number,
  ) {}
}

export class VariableTable {
  private byScope: Map<number, (Variable | undefined)[]> | undefined = undefined;

  constructor(private readonly source: Source) {}

  at(scopeId: number, index: number): Variable {
    let variables = (this.byScope ??= new Map()).get(scopeId);
    if (variables === undefined) this.byScope.set(scopeId, (variables = []));
    while (variables.length <= index) variables.push(undefined);
    return (variables[index] ??= new Variable(this.source, scopeId, index));
  }
}
