/** The services behind `eval` and the `Function` constructors. */
import { dynamicFunctionOf, referrerOf } from '../compiler/protocol';
import { Root, type Boxed, type Heap } from '../runtime';
import { CELLS, Kind } from '../runtime/layout';
import type { Services } from '../runtime/services/service';
import { Tag, type Ref } from '../runtime/tags';
import { NO_REF } from '../runtime/view';
import type { Guest } from './guest';

/** How many texts keep their compiled code until the next full collection, even if nothing else needs it. */
const RECENT_TEXTS = 256;
/** The code of a longer one is kept only when its text has come twice. */
const LONG_TEXT = 2000;
/** A program can make texts without end, so only this many of a run's go to the cache that outlasts it. */
const MAX_KEPT_TEXTS = 256;
/** The compiler's records of a text that runs, in bytes. Unlike a file's, they are soon garbage, so the collector is told. */
const CHARGE_PER_CHARACTER = 32;
const MAX_CHARGE = 1 << 22;

/** Where a text was compiled: the FunctionInfo of its site, or else its kind and its referrer. */
type Place = number | string;

/** The FunctionInfos of the latest texts, so that one which comes again reuses its machine code. */
class RecentTexts {
  private readonly slots: { readonly text: string; readonly place: Place }[] = [];
  /** The slots that have each text. */
  private readonly byText = new Map<string, number[]>();
  private next = 0;

  constructor(private readonly heap: Heap) {}

  find(text: string, place: Place): Boxed | undefined {
    for (const slot of this.byText.get(text) ?? []) {
      // The code of a direct eval keeps its site alive, so no other can have taken that one's place.
      const payload = this.heap.u32[this.offsetOf(slot) >>> 2];
      if (this.slots[slot].place === place && payload !== NO_REF) return { tag: Tag.Cell, payload };
    }
    return undefined;
  }

  add(text: string, place: Place, info: Boxed): Boxed {
    const { heap, slots, byText } = this;
    heap.callNative('chargeCollector', Math.min(CHARGE_PER_CHARACTER * text.length, MAX_CHARGE));
    // Each parse of a tagged template has a strings array of its own.
    if (text.includes('`')) return info;
    if (slots.length === 0)
      heap.setRoot(Root.recentTexts, heap.allocate(Kind.Refs, CELLS.Vector.size + 4 * RECENT_TEXTS));
    const isWorthKeeping = text.length <= LONG_TEXT || byText.has(text);
    const slot = this.next;
    this.next = (slot + 1) % RECENT_TEXTS;
    const old = slots[slot]?.text;
    const oldSlots = old === undefined ? undefined : byText.get(old);
    if (oldSlots?.length === 1) byText.delete(old);
    else oldSlots?.shift();
    slots[slot] = { text, place };
    byText.set(text, [...(byText.get(text) ?? []), slot]);
    heap.writeRef(this.offsetOf(slot), isWorthKeeping ? info.payload : NO_REF);
    return info;
  }

  private offsetOf(slot: number): number {
    return this.heap.root(Root.recentTexts) + CELLS.Vector.size + 4 * slot;
  }
}

export function createCompileServices({ heap, compiler, sources, functions }: Guest): Services {
  const recent = new RecentTexts(heap);
  let textCount = 0;
  const isOneTooMany = (): boolean => textCount++ >= MAX_KEPT_TEXTS;

  /** `import()` in new code resolves as it does in the code that made it. */
  function callerReferrer(): string | undefined {
    const id = compiler.callingSource();
    return id === undefined ? undefined : referrerOf(sources.ofId(id));
  }

  return {
    compileEval(call) {
      const text = call.string(0);
      const { tag, payload } = call.boxed(1);
      const site = tag === Tag.Cell ? functions.ofInfo(payload as Ref) : undefined;
      const source = { name: '<anonymous>', text, referrer: site?.referrer ?? callerReferrer() };
      const place = site === undefined ? `eval ${source.referrer}` : payload;
      const compile = (): Boxed =>
        site === undefined
          ? sources.compile('indirectEval', source, { skipsCache: isOneTooMany() })
          : sources.compile('directEval', source, { detail: site.id, skipsCache: true });
      return recent.find(text, place) ?? recent.add(text, place, compile());
    },

    compileFunction(call) {
      const referrer = callerReferrer();
      const { source, bodyStart } = dynamicFunctionOf(call.string(0), call.string(1), call.string(2), referrer);
      const place = `${bodyStart} ${referrer}`;
      const compile = (): Boxed =>
        sources.compile('function', source, { detail: bodyStart, skipsCache: isOneTooMany() });
      return recent.find(source.text, place) ?? recent.add(source.text, place, compile());
    },
  };
}
