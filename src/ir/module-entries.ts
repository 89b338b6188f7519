/** What a module imports and exports: https://tc39.es/ecma262/#sec-source-text-module-records */

export interface ModuleRequest {
  readonly specifier: string;
  /** The `type` attribute. */
  readonly type: string | undefined;
  readonly position: number;
  /** It takes only names that may be types. If all of them are, the module that it names need not run. */
  readonly mayBeTypes?: boolean;
}

export interface ImportedName {
  /** An index into `ModuleEntries.requests`. */
  readonly request: number;
  /** Absent for the whole namespace. */
  readonly name: string | undefined;
  readonly position: number;
  /** TypeScript that only passes it on. If the other module has no such value, it is taken for a type. */
  readonly mayBeType?: boolean;
}

/** A place in a module's scope. */
export interface ExportedVariable {
  readonly index: number;
  readonly isAssignedOnce: boolean;
  /** It reads as undefined until it is stored to. */
  readonly isVar: boolean;
  /** Of `export default name`, where the name is an import that may be a type. */
  readonly copyOf?: ImportedName;
}

export class ModuleEntries {
  constructor(
    readonly requests: ModuleRequest[] = [],
    /** By local name. */
    readonly imports = new Map<string, ImportedName>(),
    readonly localExports = new Map<string, ExportedVariable>(),
    readonly indirectExports = new Map<string, ImportedName>(),
    /** The requests of each `export *`. */
    readonly starExports: number[] = [],
  ) {}

  static fromData(data: ReturnType<ModuleEntries['toData']>): ModuleEntries {
    return new ModuleEntries(data[0], new Map(data[1]), new Map(data[2]), new Map(data[3]), data[4]);
  }

  /** In a form that JSON keeps. */
  toData() {
    const { requests, imports, localExports, indirectExports, starExports } = this;
    return [requests, [...imports], [...localExports], [...indirectExports], starExports] as const;
  }
}
