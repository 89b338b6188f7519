/** The identities of a source's captured variables. They outlast its analysis, and can be named without one. */

export class Variable {
  constructor(
    readonly scopeId: number,
    /** Its place in the scope's cell. */
    readonly index: number,
  ) {}
}

export class VariableTable {
  private readonly byScope: (Variable | undefined)[][] = [];

  at(scopeId: number, index: number): Variable {
    return ((this.byScope[scopeId] ??= [])[index] ??= new Variable(scopeId, index));
  }
}
