/** How `util.inspect` introduces each kind of object, and what it lists before the object's properties. */
import type { Frame } from './inspect-layout';
import { plural, showPrimitive, styled, type Inspection } from './inspect-text';
import { bytesOf, enumerableKeys, isError, typedArrayName } from './types';

type Key = string | symbol;

export interface Subject {
  readonly inspection: Inspection;
  readonly object: Members;
  /** Null for an object with no prototype. */
  readonly className: string | null;
  /** Its `Symbol.toStringTag`, if that says more than the class's name does. */
  readonly tag: string;
  /** Shows a value held one level further in. */
  show(value: unknown): string;
  showElement(index: number): string;
}

export interface Outline extends Frame {
  keys: Key[];
  /** What comes before the properties. Undefined if there is nothing. */
  contents?: () => string[];
}

const MAX_BUFFER_BYTES = 100;

/** The class's name, with any size and tag, and a space. */
export function labelOf({ className, tag }: Subject, fallback: string, size = ''): string {
  const name = className === null ? `[${fallback}${size}: null prototype]` : className + size;
  return tag === '' || (className === null && tag === fallback) ? `${name} ` : `${name} [${tag}] `;
}

function keysOf({ inspection, object }: Subject): Key[] {
  return inspection.showHidden ? Reflect.ownKeys(object) : enumerableKeys(object);
}

function isIndex(key: Key): boolean {
  return typeof key === 'string' && String(Number(key) >>> 0) === key;
}

function namedKeysOf(subject: Subject): Key[] {
  return keysOf(subject).filter((key) => !isIndex(key));
}

function braced(subject: Subject, label: string, contents?: () => string[], keys = keysOf(subject)): Outline {
  return { base: '', open: `${label}{`, close: '}', keys, contents };
}

function standalone(base: string, keys: Key[]): Outline {
  return { base, open: '{', close: '}', keys };
}

function bracketed(subject: Subject, label: string, contents: () => string[]): Outline {
  const elements = subject.object as unknown as ArrayLike<unknown>;
  const keys = namedKeysOf(subject);
  return { base: '', open: `${label}[`, close: ']', keys, elements, contents: elements.length ? contents : undefined };
}

function listUpToLimit<Item>(inspection: Inspection, items: ArrayLike<Item>, show: (item: Item) => string): string[] {
  const count = Math.min(items.length, Math.max(0, inspection.maxArrayLength ?? Infinity));
  const lines = Array.from({ length: count }, (_, index) => show(items[index]));
  if (count < items.length) lines.push(`... ${plural(items.length - count, 'more item')}`);
  return lines;
}

function listElements({ inspection, object, showElement }: Subject): string[] {
  const length = object.length as number;
  const limit = inspection.maxArrayLength ?? Infinity;
  const lines: string[] = [];
  let presentIndexes: number[] | undefined;
  let index = 0;
  while (index < length && lines.length < limit) {
    if (Object.hasOwn(object, index)) {
      lines.push(showElement(index++));
      continue;
    }
    presentIndexes ??= Object.getOwnPropertyNames(object).filter(isIndex).map(Number);
    const next = presentIndexes.find((present) => present > index) ?? length;
    lines.push(styled(inspection, `<${plural(next - index, 'empty item')}>`, 'undefined'));
    index = next;
  }
  if (index < length) lines.push(`... ${plural(length - index, 'more item')}`);
  return lines;
}

function outlineArray(subject: Subject): Outline {
  const isPlain = subject.className === 'Array' && subject.tag === '';
  const label = isPlain ? '' : labelOf(subject, 'Array', `(${subject.object.length})`);
  return bracketed(subject, label, () => listElements(subject));
}

function outlineTypedArray(subject: Subject, name: string): Outline {
  const view = subject.object as unknown as Uint8Array;
  return bracketed(subject, labelOf(subject, name, `(${view.length})`), () =>
    listUpToLimit(subject.inspection, view, subject.show),
  );
}

function outlineCollection<Item>(subject: Subject, type: string, items: Item[], show: (item: Item) => string): Outline {
  const contents = items.length === 0 ? undefined : () => listUpToLimit(subject.inspection, items, show);
  return braced(subject, labelOf(subject, type, `(${items.length})`), contents);
}

function outlineIterator(subject: Subject, type: string): Outline {
  const [givesEntries, items] = engine.previewIterator(subject.object);
  const label = `[${type} ${givesEntries ? 'Entries' : 'Iterator'}] `;
  return braced(subject, label, () => listUpToLimit(subject.inspection, items, subject.show));
}

function outlinePromise(subject: Subject): Outline {
  const [state, result] = engine.promiseDetails(subject.object);
  const marker = styled(subject.inspection, `<${state}>`, 'special');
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
    if (subject.object.detached) return [styled(subject.inspection, '(detached)', 'special')];
    const bytes = hexBytes(bytesOf(buffer), MAX_BUFFER_BYTES);
    return [`${styled(subject.inspection, '[Uint8Contents]', 'special')}: <${bytes}>`];
  };
  return braced(subject, labelOf(subject, 'ArrayBuffer'), contents, ['byteLength', ...keysOf(subject)]);
}

function functionText({ object, className, tag }: Subject): string {
  const name = Object.hasOwn(object, 'name') && typeof object.name === 'string' ? object.name : '';
  if (/^class[\s{/][^]*\}$/.test(Function.prototype.toString.call(object))) {
    const parent = (Object.getPrototypeOf(object) as Members | null)?.name;
    return `[class ${name || '(anonymous)'}${parent ? ` extends ${parent}` : ''}]`;
  }
  const isKnownType = className !== null && /^(Async)?(Generator)?Function$/.test(className);
  const prototypeNote = className === null ? ' (null prototype)' : '';
  const text = `[${isKnownType ? className : 'Function'}${prototypeNote}${name ? `: ${name}` : ' (anonymous)'}]`;
  return text + (isKnownType || className === null ? '' : ` ${className}`) + (tag === '' ? '' : ` [${tag}]`);
}

/** A subclass that sets no `name` still shows its own. */
function withClassName(stack: string, name: string, className: string | null): string {
  if (className === null || className === name || !name.endsWith('Error') || !stack.startsWith(name)) return stack;
  return (className.includes(name) ? className : `${className} [${name}]`) + stack.slice(name.length);
}

function outlineError(subject: Subject): Outline {
  const { object: error, inspection } = subject;
  const stack = error.stack ? String(error.stack) : Error.prototype.toString.call(error);
  const isInStack = (key: Key) =>
    (key === 'name' || key === 'message' || key === 'stack') && stack.includes(String(error[key]));
  const keys = keysOf(subject).filter((key) => inspection.showHidden || !isInStack(key));
  if ('cause' in error && !keys.includes('cause')) keys.push('cause');
  if (Array.isArray(error.errors) && !keys.includes('errors')) keys.push('errors');
  const text = withClassName(stack, String(error.name), subject.className);
  const base = text.includes('\n    at') ? text : `[${text}]`;
  return standalone(base.replaceAll('\n', `\n${' '.repeat(inspection.indentation)}`), keys);
}

function outlineWrapper(subject: Subject, primitive: unknown): Outline {
  const { inspection, className } = subject;
  const type = Object(primitive).constructor.name as string;
  const subclass = className === type ? '' : ` (${className ?? 'null prototype'})`;
  const text = `[${type}${subclass}: ${showPrimitive({ ...inspection, colors: false }, primitive)}]`;
  return standalone(styled(inspection, text, typeof primitive), namedKeysOf(subject));
}

function outlineText(subject: Subject, type: 'Date' | 'RegExp', text: string): Outline {
  const label = labelOf(subject, type);
  const base = styled(subject.inspection, label === `${type} ` ? text : label + text, type.toLowerCase());
  return standalone(base, keysOf(subject));
}

function dateText(date: object): string {
  return Number.isNaN(Date.prototype.getTime.call(date)) ? 'Invalid Date' : Date.prototype.toISOString.call(date);
}

function outlineBranded(subject: Subject, brand: string): Outline | undefined {
  const { object, inspection, show } = subject;
  switch (brand) {
    case 'Map': {
      const entries = [...Map.prototype.entries.call(object)];
      return outlineCollection(subject, brand, entries, ([key, value]) => `${show(key)} => ${show(value)}`);
    }
    case 'Set':
      return outlineCollection(subject, brand, [...Set.prototype.values.call(object)], show);
    case 'MapIterator':
    case 'SetIterator':
      return outlineIterator(subject, brand.slice(0, 3));
    case 'WeakMap':
    case 'WeakSet':
      return braced(subject, labelOf(subject, brand), () => [styled(inspection, '<items unknown>', 'special')]);
    case 'WeakRef':
      return braced(subject, labelOf(subject, brand), () => [show(WeakRef.prototype.deref.call(object))]);
    case 'Promise':
      return outlinePromise(subject);
    case 'ArrayBuffer':
      return outlineArrayBuffer(subject);
    case 'Arguments':
      return braced(subject, '[Arguments] ');
    case 'Module':
      return braced(subject, labelOf(subject, brand));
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
  if (name !== undefined) return outlineTypedArray(subject, name);
  if (isError(object)) return outlineError(subject);
  const primitive = engine.primitiveOf(object);
  if (primitive !== undefined) return outlineWrapper(subject, primitive);
  const label = className === 'Object' && tag === '' ? '' : labelOf(subject, 'Object');
  const viewKeys = ArrayBuffer.isView(object) ? ['byteLength', 'byteOffset', 'buffer'] : [];
  return braced(subject, label, undefined, [...viewKeys, ...keysOf(subject)]);
}

export function outlineOf(subject: Subject): Outline {
  const { object, inspection } = subject;
  if (Array.isArray(object)) return outlineArray(subject);
  if (typeof object === 'function') {
    return standalone(styled(inspection, functionText(subject), 'special'), keysOf(subject));
  }
  return outlineBranded(subject, engine.brandOf(object)) ?? outlineOther(subject);
}
