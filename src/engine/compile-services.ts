/** The services behind `eval` and the `Function` constructors. */
import { dynamicFunctionOf, referrerOf } from '../compiler/protocol';
import type { Boxed } from '../runtime';
import type { Services } from '../runtime/services/service';
import { Tag, type Ref } from '../runtime/tags';
import type { GuestFunctions } from './guest-functions';
import type { GuestSources } from './guest-sources';

/** How far down the stack the program's own frame is looked for, below those of the library. */
const CALLER_DEPTH = 16;
const MAX_CACHED_TEXTS = 256;
/** A program can make texts without end, so only this many of a run's go to the cache that outlasts it. */
const MAX_KEPT_TEXTS = 256;

export function createCompileServices(sources: GuestSources, functions: GuestFunctions): Services {
  let textCount = 0;
  const isOneTooMany = (): boolean => textCount++ >= MAX_KEPT_TEXTS;
  /** What has been compiled, by its site's id, or its kind and its referrer, and then by its text, so that its machine code is reused. */
  const caches = new Map<number | string, Map<string, Boxed>>();

  function cached(place: number | string, text: string, compile: () => Boxed): Boxed {
    const cache = caches.get(place) ?? new Map<string, Boxed>();
    caches.set(place, cache);
    const info = cache.get(text) ?? compile();
    if (cache.size >= MAX_CACHED_TEXTS) cache.clear();
    // Each parse of a tagged template has a strings array of its own.
    if (!text.includes('`')) cache.set(text, info);
    return info;
  }

  /** `import()` in new code resolves as it does in the code that made it. */
  function callerReferrer(): string | undefined {
    const source = functions.frames(CALLER_DEPTH).find(({ fn }) => fn.source !== undefined)?.fn.source;
    return source && referrerOf(source);
  }

  return {
    compileEval(call) {
      const text = call.string(0);
      const { tag, payload } = call.boxed(1);
      const site = tag === Tag.Cell ? functions.ofInfo(payload as Ref) : undefined;
      const source = { name: '<anonymous>', text, referrer: site?.referrer ?? callerReferrer() };
      return cached(site?.id ?? `eval ${source.referrer}`, text, () =>
        site === undefined
          ? sources.compile('indirectEval', source, { skipsCache: isOneTooMany() })
          : sources.compile('directEval', source, { detail: site.id, skipsCache: true }),
      );
    },
    compileFunction(call) {
      const [keywords, parameters, body] = [call.string(0), call.string(1), call.string(2)];
      const referrer = callerReferrer();
      return cached(`${keywords} ${referrer}`, `${parameters.length} ${parameters}${body}`, () => {
        const { source, bodyStart } = dynamicFunctionOf(keywords, parameters, body, referrer);
        return sources.compile('function', source, { detail: bodyStart, skipsCache: isOneTooMany() });
      });
    },
  };
}
