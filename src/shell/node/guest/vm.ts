/** https://nodejs.org/api/vm.html, within the one realm. */
import {
  addRefusals,
  refuseOptions,
  requireInteger,
  requireObject,
  requireString,
  unsupported,
  wrongType,
} from './errors';

const MAX_OFFSET = 2 ** 31 - 1;
const UNHONOURED_IN_RUNS = ['timeout', 'breakOnSigint'];

interface Origin {
  readonly filename: string;
  readonly lineOffset: number;
  readonly columnOffset: number;
}

function optionsOf(given: unknown): Members {
  const options = typeof given === 'string' ? { filename: given } : (given ?? {});
  requireObject('options', options);
  return options;
}

function originOf(options: Members, usualName: string): Origin {
  const { filename = usualName, lineOffset = 0, columnOffset = 0 } = options;
  requireString('options.filename', filename);
  requireInteger('options.lineOffset', lineOffset, -MAX_OFFSET - 1, MAX_OFFSET);
  requireInteger('options.columnOffset', columnOffset, -MAX_OFFSET - 1, MAX_OFFSET);
  return { filename, lineOffset, columnOffset };
}

function compile(text: string, { filename, lineOffset, columnOffset }: Origin): Callback {
  return engine.ask('compileScript', filename, text, lineOffset, columnOffset) as Callback;
}

/** V8's cached code is of no use here, and none is made. */
function cacheOutcome({ cachedData, produceCachedData }: Members): Members {
  if (cachedData !== undefined) return { cachedDataRejected: true };
  return produceCachedData ? { cachedDataProduced: false } : {};
}

class Script {
  readonly sourceMapURL: string | undefined;
  readonly #compile: () => Callback;
  /** A compiled script runs once. */
  #unused: Callback | undefined;

  constructor(code: unknown, given?: unknown) {
    const options = optionsOf(given);
    const origin = originOf(options, 'evalmachine.<anonymous>');
    const text = `${code}`;
    this.#compile = () => compile(text, origin);
    this.#unused = this.#compile();
    this.sourceMapURL = /\/\/[#@] sourceMappingURL=(\S+)\s*$/.exec(
      text.slice(text.lastIndexOf('sourceMappingURL=') - 4),
    )?.[1];
    Object.assign(this, cacheOutcome(options));
  }

  runInThisContext(options?: unknown): unknown {
    refuseOptions('vm.runInThisContext', options, UNHONOURED_IN_RUNS);
    const run = this.#unused ?? this.#compile();
    this.#unused = undefined;
    return run.call(globalThis);
  }
}

addRefusals(Script.prototype, 'vm.Script', 'runInContext runInNewContext createCachedData');

function compileFunction(code: unknown, parameters: unknown = [], given: unknown = {}): unknown {
  requireString('code', code);
  if (!Array.isArray(parameters)) throw wrongType('params', 'an instance of Array', parameters);
  parameters.forEach((name, index) => requireString(`params[${index}]`, name));
  requireObject('options', given);
  if (given.parsingContext !== undefined) throw unsupported("The option 'parsingContext' of vm.compileFunction");
  const { contextExtensions = [] } = given as { contextExtensions?: object[] };
  const origin = originOf(given, '');
  const body = code.replace(/^#!/, '//');
  const scopes = contextExtensions.map((_, index) => `with (this[${index}]) `).join('');
  const text = `(function () { ${scopes}return function (${parameters.join(', ')}) {\n${body}\n} })`;
  const make = compile(text, { ...origin, lineOffset: origin.lineOffset - 1 }).call(globalThis) as Callback;
  const made = typeof make === 'function' ? make.call(contextExtensions) : undefined;
  // A body that closes its own function has made something else.
  if (typeof made !== 'function' || !Function.prototype.toString.call(made).endsWith(`{\n${body}\n}`))
    throw new SyntaxError("Unexpected token '}'");
  return Object.assign(made, cacheOutcome(given));
}

export const vm = addRefusals(
  {
    Script,
    createScript: (code: unknown, options?: unknown) => new Script(code, options),
    runInThisContext: (code: unknown, options?: unknown) => new Script(code, options).runInThisContext(options),
    isContext: (object: unknown) => (requireObject('object', Array.isArray(object) ? {} : object), false),
    compileFunction,
    constants: Object.freeze({
      __proto__: null,
      USE_MAIN_CONTEXT_DEFAULT_LOADER: Symbol('vm_dynamic_import_main_context_default'),
      DONT_CONTEXTIFY: Symbol('vm_context_no_contextify'),
    }),
  },
  'vm',
  'createContext runInContext runInNewContext measureMemory',
);
