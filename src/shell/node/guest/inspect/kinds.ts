/** How `util.inspect` introduces each kind of object, and what it lists before the object's properties. */
import { layOut, type Frame } from './layout';
import { plural, showPrimitive, type Inspection } from './text';
import { bytesOf, enumerableKeys, isEnumerable, isError, typedArrayName } from '../types';

type Key = string | symbol;

export interface Subject {
  readonly inspection: Inspection;
  readonly object: Members;
  /** Null for an object with no prototype. */
  readonly className: string | null;
  /** Its `Symbol.toStringTag`, if that says more than the class's name does. */
  readonly tag: string;
  /** How many objects hold it. */
  readonly level: number;
  /** Shows a value held one level further in. */
  show(value: unknown): string;
  /** The same, with no further indentation. */
  showAligned(value: unknown): string;
  showElement(index: number): string;
}

export interface Outline extends Frame {
  keys: Key[];
  /** What comes before the properties. Undefined if there is nothing. */
  contents?: () => string[];
}

const VIEW_KEYS = ['byteLength', 'byteOffset', 'buffer'];

/** The class's name, with any size and tag, and a space. */
export function labelOf({ className, tag }: Subject, fallback: string, size = ''): string {
  const name = className === null ? `[${fallback}${size}: null prototype]` : className + size;
  return tag === '' || (className === null && tag === fallback) ? `${name} ` : `${name} [${tag}] `;
}

function keysOf({ inspection, object }: Subject): Key[] {
  // To ask whether an export is enumerable throws until it is initialised.
  if (engine.brandOf(object) === 'Module' && !inspection.showHidden) return Object.getOwnPropertyNames(object);
  return inspection.showHidden ? Reflect.ownKeys(object) : enumerableKeys(object);
}

function isIndex(key: Key): boolean {
  return typeof key === 'string' && String(Number(key) >>> 0) === key;
}

function namedKeysOf({ inspection, object }: Subject): Key[] {
  return engine.nonIndexKeys(object).filter((key) => inspection.showHidden || isEnumerable(object, key));
}

function braced(subject: Subject, label: string, contents?: () => string[], keys = keysOf(subject)): Outline {
  return { base: '', open: `${label}{`, close: '}', keys, contents };
}

export function standalone(base: string, keys: Key[]): Outline {
  return { base, open: '{', close: '}', keys };
}

function bracketed(subject: Subject, label: string, contents: (() => string[]) | undefined): Outline {
  const elements = subject.object as unknown as ArrayLike<unknown>;
  return { base: '', open: `${label}[`, close: ']', keys: namedKeysOf(subject), elements, contents };
}

function listUpToLimit<Item>(
  inspection: Inspection,
  items: Iterable<Item>,
  count: number,
  show: (item: Item) => string,
): string[] {
  const lines: string[] = [];
  for (const item of items) {
    if (lines.length >= (inspection.maxArrayLength ?? Infinity)) break;
    lines.push(show(item));
  }
  if (lines.length < count) lines.push(`... ${plural(count - lines.length, 'more item')}`);
  return lines;
}

function listElements({ inspection, object, showElement }: Subject): string[] {
  const length = object.length as number;
  const limit = inspection.maxArrayLength ?? Infinity;
  const lines: string[] = [];
  let laterIndexes: number[] | undefined;
  let index = 0;
  while (index < length && lines.length < limit) {
    if (Object.hasOwn(object, index)) {
      lines.push(showElement(index++));
      continue;
    }
    laterIndexes ??= Object.getOwnPropertyNames(object).filter(isIndex).map(Number).reverse();
    while (laterIndexes.at(-1)! < index) laterIndexes.pop();
    const next = laterIndexes.at(-1) ?? length;
    lines.push(inspection.stylize(`<${plural(next - index, 'empty item')}>`, 'undefined'));
    index = next;
  }
  if (index < length) lines.push(`... ${plural(length - index, 'more item')}`);
  return lines;
}

function outlineArray(subject: Subject): Outline {
  const isPlain = subject.className === 'Array' && subject.tag === '';
  const label = isPlain ? '' : labelOf(subject, 'Array', `(${subject.object.length})`);
  return bracketed(subject, label, subject.object.length ? () => listElements(subject) : undefined);
}

function outlineTypedArray(subject: Subject, name: string): Outline {
  const { inspection, className, show } = subject;
  const original = subject.object as unknown as Uint8Array;
  // With no prototype it has no `length`.
  const view =
    className === null ? new (globalThis as unknown as Record<string, typeof Uint8Array>)[name](original) : original;
  const contents = () => {
    const lines = listUpToLimit(inspection, Uint8Array.prototype.values.call(view), view.length, show);
    const hiddenKeys = inspection.showHidden ? ['BYTES_PER_ELEMENT', 'length', ...VIEW_KEYS] : [];
    const showHidden = (value: unknown) => (typeof value === 'number' ? show(value) : showBufferBriefly(subject, view));
    return lines.concat(hiddenKeys.map((key) => `[${key}]: ${showHidden(view[key as keyof Uint8Array])}`));
  };
  const label = labelOf(subject, name, `(${view.length})`);
  return bracketed(subject, label, view.length > 0 || inspection.showHidden ? contents : undefined);
}

/** Its bytes have just been shown as the view's elements. */
function showBufferBriefly({ inspection, level, show }: Subject, { buffer }: ArrayBufferView): string {
  if (level >= (inspection.depth ?? Infinity)) return inspection.stylize('[ArrayBuffer]', 'special');
  const nested = { ...inspection, indentation: inspection.indentation + 2, lastLevel: level + 1 };
  inspection.lastLevel = level + 1;
  const frame = { base: '', open: 'ArrayBuffer {', close: '}' };
  return layOut(nested, [`byteLength: ${show(buffer.byteLength)}`], frame, level + 1);
}

function outlineCollection(subject: Subject, type: typeof Map | typeof Set): Outline {
  const { inspection, object, show } = subject;
  const size = Reflect.get(type.prototype, 'size', object) as number;
  const showEntry = ([key, value]: unknown[]) => (type === Map ? `${show(key)} => ${show(value)}` : show(key));
  const contents = () => listUpToLimit(inspection, type.prototype.entries.call(object), size, showEntry);
  return braced(subject, labelOf(subject, type.name, `(${size})`), size === 0 ? undefined : contents);
}

function outlineWeakCollection(subject: Subject, type: string): Outline {
  const { inspection, object, show } = subject;
  return braced(subject, labelOf(subject, type), () => {
    if (!inspection.showHidden) return [inspection.stylize('<items unknown>', 'special')];
    const entries = engine.weakEntries(object);
    const showEntry = ([key, value]: unknown[]) => (type === 'WeakMap' ? `${show(key)} => ${show(value)}` : show(key));
    const lines = listUpToLimit(inspection, entries, entries.length, showEntry);
    const trailer = lines.splice(inspection.maxArrayLength ?? Infinity);
    return lines.sort().concat(trailer);
  });
}

function outlineIterator(subject: Subject, type: string): Outline {
  const { inspection, object, level, tag, show } = subject;
  const [givesEntries, items] = engine.previewIterator(object);
  const showEntry = (entry: unknown) => {
    inspection.indentation += 2;
    const parts = (entry as unknown[]).map((part) => subject.showAligned(part));
    const text = layOut(inspection, parts, { base: '', open: '[', close: ']' }, level);
    inspection.indentation -= 2;
    return text;
  };
  const prefix = tag === '' || tag === `${type} Iterator` ? '' : `[${tag}] `;
  const label = `${prefix}[${type} ${givesEntries ? 'Entries' : 'Iterator'}] `;
  return braced(subject, label, () => listUpToLimit(inspection, items, items.length, givesEntries ? showEntry : show));
}

function outlinePromise(subject: Subject): Outline {
  const [state, result] = engine.promiseDetails(subject.object);
  const marker = subject.inspection.stylize(`<${state}>`, 'special');
  return braced(subject, labelOf(subject, 'Promise'), () => {
    if (state === 'pending') return [marker];
    return [state === 'rejected' ? `${marker} ${subject.show(result)}` : subject.show(result)];
  });
}

export function hexBytes(bytes: Uint8Array, limit: number): string {
  const shown = Array.from(bytes.subarray(0, limit), (byte) => byte.toString(16).padStart(2, '0')).join(' ');
  return bytes.length > limit ? `${shown} ... ${plural(bytes.length - limit, 'more byte')}` : shown;
}

function outlineArrayBuffer(subject: Subject): Outline {
  const buffer = subject.object as unknown as ArrayBuffer;
  const contents = () => {
    if (subject.object.detached) return [subject.inspection.stylize('(detached)', 'special')];
    const bytes = hexBytes(bytesOf(buffer), Math.max(0, subject.inspection.maxArrayLength ?? Infinity));
    return [`${subject.inspection.stylize('[Uint8Contents]', 'special')}: <${bytes}>`];
  };
  return braced(subject, labelOf(subject, 'ArrayBuffer'), contents, ['byteLength', ...keysOf(subject)]);
}

function classText({ object, className, tag }: Subject): string {
  const name = (Object.hasOwn(object, 'name') && object.name) || '(anonymous)';
  const type = className === null || className === 'Function' ? '' : ` [${className}]`;
  const parent = className === null ? '[null prototype]' : (Object.getPrototypeOf(object) as Members).name;
  return `[class ${String(name)}${type}${tag === '' ? '' : ` [${tag}]`}${parent ? ` extends ${parent}` : ''}]`;
}

function functionText(subject: Subject): string {
  const { object, className, tag } = subject;
  const type = engine.functionTypeOf(object) || 'Function';
  if (type === 'class') return classText(subject);
  const name = object.name === '' ? ' (anonymous)' : `: ${String(object.name)}`;
  const text = `[${type}${className === null ? ' (null prototype)' : ''}${name}]`;
  return text + (className === type || className === null ? '' : ` ${className}`) + (tag === '' ? '' : ` [${tag}]`);
}

function outlineFunction(subject: Subject): Outline {
  const keys = keysOf(subject);
  const text = functionText(subject);
  return standalone(keys.length === 0 ? subject.inspection.stylize(text, 'special') : text, keys);
}

function outlineWrapper(subject: Subject, primitive: unknown): Outline {
  const { inspection, className, tag } = subject;
  const type = Object(primitive).constructor.name as string;
  const subclass = className === type ? '' : ` (${className ?? 'null prototype'})`;
  const shown = showPrimitive({ ...inspection, stylize: (text) => text }, primitive);
  const text = `[${type}${subclass}: ${shown}]${tag === '' ? '' : ` [${tag}]`}`;
  const keys = typeof primitive === 'string' ? namedKeysOf(subject) : keysOf(subject);
  return standalone(keys.length === 0 ? inspection.stylize(text, typeof primitive) : text, keys);
}

function outlineText(subject: Subject, type: 'Date' | 'RegExp', text: string): Outline {
  const { inspection, level } = subject;
  const label = labelOf(subject, type);
  const base = label === `${type} ` ? text : label + text;
  const keys = type === 'RegExp' && level > (inspection.depth ?? Infinity) ? [] : keysOf(subject);
  return standalone(keys.length === 0 ? inspection.stylize(base, type.toLowerCase()) : base, keys);
}

function dateText(date: object): string {
  return Number.isNaN(Date.prototype.getTime.call(date)) ? 'Invalid Date' : Date.prototype.toISOString.call(date);
}

/** One whose prototype has been swapped for an unrelated one is shown as a plain object. */
function isListable({ object, className }: Subject): boolean {
  return className === null || Symbol.iterator in object;
}

function outlineBranded(subject: Subject, brand: string): Outline | undefined {
  const { object, className } = subject;
  switch (brand) {
    case 'Map':
    case 'Set':
      return isListable(subject) ? outlineCollection(subject, brand === 'Map' ? Map : Set) : undefined;
    case 'MapIterator':
    case 'SetIterator':
      return outlineIterator(subject, brand.slice(0, 3));
    case 'WeakMap':
    case 'WeakSet':
      return outlineWeakCollection(subject, brand);
    case 'Promise':
      return outlinePromise(subject);
    case 'ArrayBuffer':
      return outlineArrayBuffer(subject);
    case 'Arguments':
      return className === 'Object' ? braced(subject, '[Arguments] ') : undefined;
    case 'Module':
      return braced(subject, labelOf(subject, brand), () => []);
    case 'Date':
      return outlineText(subject, brand, dateText(object));
    case 'RegExp':
      return outlineText(subject, brand, String(new RegExp(object as unknown as RegExp)));
    default:
      return undefined;
  }
}

function outlineOther(subject: Subject): Outline {
  const { object, className, tag } = subject;
  const name = typedArrayName(object);
  if (name !== undefined && isListable(subject)) return outlineTypedArray(subject, name);
  if (isError(object)) return require<typeof import('./error')>('./error').outlineError(subject, keysOf(subject));
  const primitive = engine.primitiveOf(object);
  if (primitive !== undefined) return outlineWrapper(subject, primitive);
  const label = className === 'Object' && tag === '' ? '' : labelOf(subject, 'Object');
  const viewKeys = ArrayBuffer.isView(object) && name === undefined ? VIEW_KEYS : [];
  return braced(subject, label, undefined, [...viewKeys, ...keysOf(subject)]);
}

export function outlineOf(subject: Subject): Outline {
  const { object } = subject;
  if (Array.isArray(object) && isListable(subject)) return outlineArray(subject);
  if (typeof object === 'function') return outlineFunction(subject);
  return outlineBranded(subject, engine.brandOf(object)) ?? outlineOther(subject);
}
