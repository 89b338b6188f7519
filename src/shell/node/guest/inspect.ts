/** https://nodejs.org/api/util.html#utilinspectobject-options */
import { labelOf, outlineOf, type Outline, type Subject } from './inspect/kinds';
import { layOut } from './inspect/layout';
import { escapeText, quote, showPrimitive, widthOf, type InspectOptions, type Inspection } from './inspect/text';
import { defineLazily } from './lazy';
import { isBuiltInPrototype, isEnumerable, isObject, typedArrayName } from './types';

type Key = string | symbol;
type Colours = typeof import('./inspect/colours');

interface Inspect {
  (value: unknown, options?: Partial<InspectOptions> | boolean, depth?: number | null, colors?: boolean): string;
  custom: symbol;
  defaultOptions: InspectOptions;
  colors: Colours['colours'];
  styles: Colours['styles'];
}

/** Past this much text at one indentation, no more objects are opened, so that the result fits in a string. */
const MAX_OUTPUT_SIZE = 2 ** 27;
/** About where Node's stack runs out. Ours would last until the indentation outgrew a string. */
const MAX_LEVEL = 1500;
/** With `showHidden`, how many of the program's prototypes have their properties listed. */
const MAX_PROTOTYPES_SHOWN = 3;

const loadColours = () => require<Colours>('./inspect/colours');

const customSymbol = Symbol.for('nodejs.util.inspect.custom');

const defaultOptions: InspectOptions = {
  showHidden: false,
  depth: 2,
  colors: false,
  customInspect: true,
  showProxy: false,
  maxArrayLength: 100,
  maxStringLength: 10000,
  breakLength: 80,
  compact: 3,
  sorted: false,
  getters: false,
  numericSeparator: false,
};

function isInstance(object: object, type: unknown): boolean {
  try {
    return object instanceof (type as FunctionConstructor);
  } catch {
    return false;
  }
}

function classNameOf(inspection: Inspection, object: object, level: number): string | null {
  for (let link: object | null = object; link !== null; link = Object.getPrototypeOf(link)) {
    const type = Object.getOwnPropertyDescriptor(link, 'constructor')?.value;
    if (typeof type === 'function' && type.name !== '' && isInstance(object, type)) return String(type.name);
  }
  const prototype = Object.getPrototypeOf(object);
  if (prototype === null) return null;
  const kind = Array.isArray(object) ? 'Array' : typeof object === 'function' ? 'Function' : 'Object';
  if (level > (inspection.depth ?? Infinity)) return `${kind} <Complex prototype>`;
  const parent = classNameOf(inspection, prototype, level + 1);
  return `${kind} <${parent ?? inspect(prototype, { ...optionsOf(inspection), depth: -1, customInspect: false })}>`;
}

/** Empty if it would be listed among the properties. */
function tagOf({ showHidden }: Inspection, object: Members, className: string | null): string {
  const tag = object[Symbol.toStringTag];
  if (typeof tag !== 'string' || tag === className) return '';
  return (showHidden ? Object.hasOwn : isEnumerable)(object, Symbol.toStringTag) ? '' : tag;
}

function showKey(inspection: Inspection, key: Key, isListed: boolean | undefined): string {
  if (typeof key === 'symbol') return `[${inspection.stylize(escapeText(String(key), "'"), 'symbol')}]`;
  if (key === '__proto__') return "['__proto__']";
  if (!isListed) return `[${escapeText(key, "'")}]`;
  return /^[a-zA-Z_]\w*$/.test(key) ? inspection.stylize(key, 'name') : inspection.stylize(quote(key), 'string');
}

function showNested(inspection: Inspection, value: unknown, level: number, indent = 2): string {
  inspection.indentation += indent;
  const text = showValue(inspection, value, level + 1);
  inspection.indentation -= indent;
  return text;
}

function showAccessor({ inspection, object, show }: Subject, { get, set }: PropertyDescriptor): string {
  const label = get && set ? 'Getter/Setter' : get ? 'Getter' : 'Setter';
  const special = (text: string) => inspection.stylize(text, 'special');
  const isWanted = inspection.getters === true || inspection.getters === (set ? 'set' : 'get');
  if (!get || !isWanted) return special(`[${label}]`);
  let text: string;
  try {
    const value = get.call(object);
    if (isObject(value)) return `${special(`[${label}]`)} ${show(value)}`;
    text = show(value);
  } catch (error) {
    text = `<Inspection threw (${(error as Error | undefined)?.message})>`;
  }
  return `${special(`[${label}:`)} ${text}${special(']')}`;
}

/** Also for an inherited property, and for a module's export that is not yet initialised. */
function descriptorOf({ inspection, object }: Subject, key: PropertyKey): PropertyDescriptor {
  try {
    return Object.getOwnPropertyDescriptor(object, key) ?? { value: object[key], enumerable: true };
  } catch (error) {
    if (engine.brandOf(object) !== 'Module') throw error;
    return { value: { [customSymbol]: () => inspection.stylize('<uninitialized>', 'special') }, enumerable: true };
  }
}

function showProperty(subject: Subject, key: Key, descriptor: PropertyDescriptor, isOfList: boolean): string {
  const { inspection, level } = subject;
  const name = showKey(inspection, key, descriptor.enumerable);
  if (descriptor.get || descriptor.set) return `${name}: ${showAccessor(subject, descriptor)}`;
  if (inspection.compact !== true || isOfList) return `${name}: ${subject.show(descriptor.value)}`;
  const text = showNested(inspection, descriptor.value, level, 3);
  return `${name}:${widthOf(text) > inspection.breakLength ? `\n${' '.repeat(inspection.indentation + 3)}` : ' '}${text}`;
}

/** What the program's own classes give the object, other than methods. */
function listInherited(subject: Subject): string[] {
  const { inspection, object, className } = subject;
  const lines: string[] = [];
  if (className === null || className.includes(' <') || isBuiltInPrototype(object)) return lines;
  const nearer = [object];
  let holder = Object.getPrototypeOf(object) as Members | null;
  while (holder !== null && !isBuiltInPrototype(holder) && nearer.length <= MAX_PROTOTYPES_SHOWN) {
    for (const key of Reflect.ownKeys(holder)) {
      const descriptor = Object.getOwnPropertyDescriptor(holder, key)!;
      const isHidden = key === 'constructor' || nearer.some((each) => Object.hasOwn(each, key));
      if (isHidden || typeof descriptor.value === 'function') continue;
      const line = showProperty(subject, key, descriptor, false);
      lines.push(inspection.colors ? loadColours().paint(line, loadColours().colours.dim) : line);
    }
    nearer.push(holder);
    holder = Object.getPrototypeOf(holder);
  }
  return lines;
}

function subjectOf(inspection: Inspection, object: Members, level: number): Subject {
  const className = classNameOf(inspection, object, level);
  const subject: Subject = {
    inspection,
    object,
    level,
    className,
    tag: tagOf(inspection, object, className),
    show: (value) => showNested(inspection, value, level),
    showAligned: (value) => showNested(inspection, value, level, 0),
    showElement(index) {
      const descriptor = descriptorOf(subject, index);
      return descriptor.get || descriptor.set ? showAccessor(subject, descriptor) : subject.show(descriptor.value);
    },
  };
  return subject;
}

function listMembers(subject: Subject, outline: Outline, inherited: string[]): string[] {
  const { inspection } = subject;
  const isList = outline.elements !== undefined;
  const contents = outline.contents?.() ?? [];
  const own = outline.keys.map((key) => showProperty(subject, key, descriptorOf(subject, key), isList));
  const properties = own.concat(inherited);
  if (!inspection.sorted) return contents.concat(properties);
  const order = inspection.sorted === true ? undefined : inspection.sorted;
  return isList ? contents.concat(properties.sort(order)) : contents.concat(properties).sort(order);
}

/** What stands for an object whose members are not shown. */
function nameOf(subject: Subject): string {
  const { object, className, tag } = subject;
  const kind = Array.isArray(object) ? 'Array' : (typedArrayName(object) ?? engine.brandOf(object));
  return labelOf(subject, (className === null && kind !== tag && kind) || 'Object').trimEnd();
}

function isStackOverflow(error: unknown): boolean {
  return error instanceof RangeError && error.message === 'Maximum call stack size exceeded';
}

function showInterruption(subject: Subject): string {
  const note = 'Inspection interrupted prematurely. Maximum call stack size exceeded.';
  return subject.inspection.stylize(`[${nameOf(subject)}: ${note}]`, 'special');
}

function markIfInCycle(inspection: Inspection, object: object, outline: Outline): void {
  const cycle = inspection.cycleTargets.indexOf(object);
  if (cycle < 0) return;
  const marker = inspection.stylize(`<ref *${cycle + 1}>`, 'special');
  if (inspection.compact === true) outline.open = `${marker} ${outline.open}`;
  else outline.base = outline.base === '' ? marker : `${marker} ${outline.base}`;
}

function showObject(inspection: Inspection, object: Members, level: number): string {
  const { path, indentation, outputSizes } = inspection;
  const subject = subjectOf(inspection, object, level);
  const outline = outlineOf(subject);
  const isTooDeep = level > (inspection.depth ?? Infinity);
  const pathLength = path.length;
  let members: string[];
  try {
    path.push(object);
    const inherited = inspection.showHidden && !isTooDeep ? listInherited(subject) : [];
    if (outline.keys.length + inherited.length === 0 && outline.contents === undefined) {
      return outline.base || outline.open + outline.close;
    }
    if (isTooDeep)
      return inspection.stylize(subject.className === null ? nameOf(subject) : `[${nameOf(subject)}]`, 'special');
    if (level > MAX_LEVEL) return showInterruption(subject);
    inspection.lastLevel = level;
    members = listMembers(subject, outline, inherited);
  } catch (error) {
    if (!isStackOverflow(error)) throw error;
    inspection.indentation = indentation;
    return showInterruption(subject);
  } finally {
    path.length = pathLength;
  }
  markIfInCycle(inspection, object, outline);
  const text = layOut(inspection, members, outline, level);
  outputSizes[indentation] = (outputSizes[indentation] ?? 0) + text.length;
  if (outputSizes[indentation] > MAX_OUTPUT_SIZE) inspection.depth = -1;
  return text;
}

function showProxy(inspection: Inspection, proxy: object, level: number): string {
  if (level > (inspection.depth ?? Infinity)) return inspection.stylize('Proxy [Array]', 'special');
  const parts = [engine.proxyTarget(proxy), engine.proxyHandler(proxy)];
  const members = parts.map((part) => showNested(inspection, part, level));
  return layOut(inspection, members, { base: '', open: 'Proxy [', close: ']' }, level + 1);
}

function optionsOf(inspection: Inspection): Members {
  const options: Members = { stylize: inspection.stylize };
  for (const name of Object.keys(defaultOptions)) options[name] = inspection[name as keyof InspectOptions];
  return { ...options, ...inspection.given };
}

/** Undefined unless the object shows itself. */
function showCustom(inspection: Inspection, object: Members, receiver: unknown, level: number): string | undefined {
  const custom = inspection.customInspect ? object[customSymbol] : undefined;
  if (typeof custom !== 'function' || custom === inspect) return undefined;
  if (object.constructor?.prototype === object) return undefined;
  const depth = inspection.depth === null ? null : inspection.depth - level;
  const result: unknown = custom.call(receiver, depth, optionsOf(inspection), inspect);
  if (result === receiver) return undefined;
  if (typeof result !== 'string') return showValue(inspection, result, level);
  return result.replaceAll('\n', `\n${' '.repeat(inspection.indentation)}`);
}

function showValue(inspection: Inspection, value: unknown, level: number): string {
  if (Object(value) !== value) return showPrimitive(inspection, value);
  let object = value as Members | null;
  const isProxyShown = inspection.showProxy && engine.brandOf(object) === 'Proxy' && engine.proxyTarget(object!);
  if (isProxyShown) return showProxy(inspection, object!, level);
  while (engine.brandOf(object) === 'Proxy') object = engine.proxyTarget(object!) as Members | null;
  if (object === null) return inspection.stylize('<Revoked Proxy>', 'special');
  const custom = showCustom(inspection, object, value, level);
  if (custom !== undefined) return custom;
  if (!inspection.path.includes(object)) return showObject(inspection, object, level);
  const { cycleTargets } = inspection;
  if (!cycleTargets.includes(object)) cycleTargets.push(object);
  return inspection.stylize(`[Circular *${cycleTargets.indexOf(object) + 1}]`, 'special');
}

function withoutStyle(text: string): string {
  return text;
}

function withColour(text: string, style: string): string {
  const colour = inspect.styles[style];
  return colour === undefined ? text : loadColours().paint(text, inspect.colors[colour]);
}

export const inspect = function inspect(value, options, depth, colors) {
  const given = isObject(options) ? options : {};
  const inspection: Inspection = {
    ...defaultOptions,
    stylize: withoutStyle,
    given,
    outputSizes: [],
    indentation: 0,
    path: [],
    cycleTargets: [],
    lastLevel: 0,
  };
  if (typeof options === 'boolean') inspection.showHidden = options;
  if (depth !== undefined) inspection.depth = depth;
  if (colors !== undefined) inspection.colors = colors;
  for (const name of Object.keys(given)) {
    if (name === 'stylize' || Object.hasOwn(defaultOptions, name))
      (inspection as unknown as Members)[name] = (given as Members)[name];
  }
  if (inspection.colors) inspection.stylize = withColour;
  return showValue(inspection, value, 0);
} as Inspect;

inspect.custom = customSymbol;
Object.defineProperty(inspect, 'defaultOptions', {
  get: () => defaultOptions,
  set(options: unknown) {
    if (!isObject(options))
      throw require<typeof import('./errors')>('./errors').wrongType('options', 'of type object', options);
    Object.assign(defaultOptions, options);
  },
});
defineLazily(inspect, { colors: () => loadColours().colours, styles: () => loadColours().styles });
