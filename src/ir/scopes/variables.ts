/** The identities of a source's captured variables. They outlast its analysis, and can be named without one. */

export class Variable {
  constructor(
    readonly scopeId: number,
    /** Its place in the scope's cell. */
    readonly index: number,
  ) {}
}

export class VariableTable {
  private byScope: Map<number, (Variable | undefined)[]> | undefined = undefined;

  at(scopeId: number, index: number): Variable {
    let variables = (this.byScope ??= new Map()).get(scopeId);
    if (variables === undefined) this.byScope.set(scopeId, (variables = []));
    while (variables.length <= index) variables.push(undefined);
    return (variables[index] ??= new Variable(scopeId, index));
  }
}
