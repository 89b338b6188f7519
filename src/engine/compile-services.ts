/** The services behind `eval` and the `Function` constructors. */
import {
  compileDirectEval,
  compileFunction,
  compileIndirectEval,
  referrerOf,
  type Cache,
  type EvalSite,
  type FunctionTemplate,
  type Library,
} from '../compiler';
import type { Boxed } from '../runtime';
import type { Services } from '../runtime/services/service';
import { Tag, type Ref } from '../runtime/tags';
import type { HostMemory } from './host-memory';

export interface CompileHost {
  readonly library: Library;
  readonly cache: Cache | undefined;
  readonly memory: HostMemory;
  /** Books the time as parsing. */
  parsing(work: () => FunctionTemplate): FunctionTemplate;
  infoOf(template: FunctionTemplate): Ref;
  templateOf(info: Ref): FunctionTemplate;
  /** The innermost calls that are under way. */
  frames(limit: number): readonly { readonly template: FunctionTemplate }[];
}

/** How far down the stack the program's own frame is looked for, below those of the library. */
const CALLER_DEPTH = 16;
const MAX_CACHED_TEXTS = 256;
/** A program can make texts without end, so only this many of a run's go to the cache that outlasts it. */
const MAX_KEPT_TEXTS = 256;

export function createCompileServices(host: CompileHost): Services {
  const { library, cache: lasting, memory, parsing, infoOf, templateOf, frames } = host;
  let textCount = 0;
  const keeper = (): Cache | undefined => (textCount++ < MAX_KEPT_TEXTS ? lasting : undefined);
  /** What has been compiled, by its site, or its kind and its referrer, and then by its text, so that its machine code is reused. */
  const caches = new Map<EvalSite | string, Map<string, FunctionTemplate>>();

  function cached(place: EvalSite | string, text: string, compile: () => FunctionTemplate): Boxed {
    const cache = caches.get(place) ?? new Map<string, FunctionTemplate>();
    caches.set(place, cache);
    if (!cache.has(text)) memory.admitSource(text);
    const template = cache.get(text) ?? parsing(compile);
    if (cache.size >= MAX_CACHED_TEXTS) cache.clear();
    // Each parse of a tagged template has a strings array of its own.
    if (!text.includes('`')) cache.set(text, template);
    return { tag: Tag.Cell, payload: infoOf(template) };
  }

  /** `import()` in new code resolves as it does in the code that made it. */
  function callerReferrer(): string | undefined {
    const source = frames(CALLER_DEPTH).find(({ template }) => template.source !== undefined)?.template.source;
    return source && referrerOf(source);
  }

  return {
    compileEval(call) {
      const text = call.string(0);
      const { tag, payload } = call.boxed(1);
      const site = tag === Tag.Cell ? (templateOf(payload as Ref) as EvalSite) : undefined;
      const source = { name: '<anonymous>', text, referrer: site?.referrer ?? callerReferrer() };
      return cached(site ?? `eval ${source.referrer}`, text, () =>
        site === undefined ? compileIndirectEval(source, library, keeper()) : compileDirectEval(source, library, site),
      );
    },
    compileFunction(call) {
      const [keywords, parameters, body] = [call.string(0), call.string(1), call.string(2)];
      const text = `${parameters.length} ${parameters}${body}`;
      const referrer = callerReferrer();
      return cached(`${keywords} ${referrer}`, text, () =>
        compileFunction(keywords, parameters, body, referrer, library, keeper()),
      );
    },
  };
}
