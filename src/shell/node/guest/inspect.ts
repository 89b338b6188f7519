/** https://nodejs.org/api/util.html#utilinspectobject-options */
import { labelOf, outlineOf, type Outline, type Subject } from './inspect-kinds';
import { layOut } from './inspect-layout';
import {
  COLOURS,
  STYLES,
  escapeText,
  quote,
  showPrimitive,
  styled,
  widthOf,
  type InspectOptions,
  type Inspection,
} from './inspect-text';

const customSymbol = Symbol.for('nodejs.util.inspect.custom');

const defaultOptions: InspectOptions = {
  showHidden: false,
  depth: 2,
  colors: false,
  customInspect: true,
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

function classNameOf(object: object): string | null {
  for (let link: object | null = object; link !== null; link = Object.getPrototypeOf(link)) {
    const type = Object.getOwnPropertyDescriptor(link, 'constructor')?.value;
    if (typeof type === 'function' && type.name !== '' && isInstance(object, type)) return String(type.name);
  }
  const prototype = Object.getPrototypeOf(object);
  return prototype === null ? null : `Object <${inspect(prototype, { depth: -1, customInspect: false })}>`;
}

function tagOf(object: Members, className: string | null): string {
  const tag = object[Symbol.toStringTag];
  if (typeof tag !== 'string' || tag === className) return '';
  return Object.prototype.propertyIsEnumerable.call(object, Symbol.toStringTag) ? '' : tag;
}

function showKey(inspection: Inspection, key: string | symbol, isEnumerable: boolean | undefined): string {
  if (typeof key === 'symbol') return `[${styled(inspection, escapeText(String(key), "'"), 'symbol')}]`;
  if (key === '__proto__') return "['__proto__']";
  if (!isEnumerable) return `[${escapeText(key, "'")}]`;
  return /^[a-zA-Z_]\w*$/.test(key) ? key : styled(inspection, quote(key), 'string');
}

function showNested(inspection: Inspection, value: unknown, level: number, indent = 2): string {
  inspection.indentation += indent;
  const text = showValue(inspection, value, level + 1);
  inspection.indentation -= indent;
  return text;
}

function showAccessor({ inspection, object, show }: Subject, { get, set }: PropertyDescriptor): string {
  const label = get && set ? 'Getter/Setter' : get ? 'Getter' : 'Setter';
  if (!get || !inspection.getters) return styled(inspection, `[${label}]`, 'special');
  try {
    const value = get.call(object);
    return typeof value === 'object' && value !== null ? `[${label}] ${show(value)}` : `[${label}: ${show(value)}]`;
  } catch (error) {
    return `[${label}: <Inspection threw (${(error as Error).message})>]`;
  }
}

/** Also for an inherited property, and for a module's export that is not yet initialised. */
function descriptorOf(object: Members, key: PropertyKey): PropertyDescriptor {
  try {
    return Object.getOwnPropertyDescriptor(object, key) ?? { value: object[key], enumerable: true };
  } catch {
    return { value: { [customSymbol]: () => '<uninitialized>' }, enumerable: true };
  }
}

function showProperty(subject: Subject, key: string | symbol, level: number): string {
  const { inspection } = subject;
  const descriptor = descriptorOf(subject.object, key);
  const name = showKey(inspection, key, descriptor.enumerable);
  if (descriptor.get || descriptor.set) return `${name}: ${showAccessor(subject, descriptor)}`;
  if (inspection.compact !== true) return `${name}: ${subject.show(descriptor.value)}`;
  const text = showNested(inspection, descriptor.value, level, 3);
  return `${name}:${widthOf(text) > inspection.breakLength ? `\n${' '.repeat(inspection.indentation + 3)}` : ' '}${text}`;
}

function subjectOf(inspection: Inspection, object: Members, level: number): Subject {
  const className = classNameOf(object);
  const subject: Subject = {
    inspection,
    object,
    className,
    tag: tagOf(object, className),
    show: (value) => showNested(inspection, value, level),
    showElement(index) {
      const descriptor = descriptorOf(object, index);
      return descriptor.get || descriptor.set ? showAccessor(subject, descriptor) : subject.show(descriptor.value);
    },
  };
  return subject;
}

function listMembers(subject: Subject, outline: Outline, level: number): string[] {
  const { inspection } = subject;
  inspection.path.push(subject.object);
  inspection.lastLevel = level;
  const contents = outline.contents?.() ?? [];
  const properties = outline.keys.map((key) => showProperty(subject, key, level));
  inspection.path.pop();
  if (!inspection.sorted) return contents.concat(properties);
  const order = inspection.sorted === true ? undefined : inspection.sorted;
  return outline.elements ? contents.concat(properties.sort(order)) : contents.concat(properties).sort(order);
}

function showObject(inspection: Inspection, object: Members, level: number): string {
  const subject = subjectOf(inspection, object, level);
  const outline = outlineOf(subject);
  if (outline.keys.length === 0 && outline.contents === undefined) return outline.base || outline.open + outline.close;
  if (level > (inspection.depth ?? Infinity)) {
    const name = labelOf(subject, Array.isArray(object) ? 'Array' : 'Object').trimEnd();
    return styled(inspection, subject.className === null ? name : `[${name}]`, 'special');
  }
  const members = listMembers(subject, outline, level);
  const cycle = inspection.cycleTargets.indexOf(object);
  if (cycle >= 0) {
    const marker = styled(inspection, `<ref *${cycle + 1}>`, 'special');
    if (inspection.compact === true) outline.open = `${marker} ${outline.open}`;
    else outline.base = outline.base === '' ? marker : `${marker} ${outline.base}`;
  }
  return layOut(inspection, members, outline, level);
}

/** Undefined unless the object shows itself. */
function showCustom(inspection: Inspection, object: Members, receiver: unknown, level: number): string | undefined {
  const custom = inspection.customInspect ? object[customSymbol] : undefined;
  if (typeof custom !== 'function' || custom === inspect) return undefined;
  if (object.constructor?.prototype === object) return undefined;
  const depth = inspection.depth === null ? null : inspection.depth - level;
  const options: Members = { stylize: (text: string, style: string) => styled(inspection, text, style) };
  for (const name of Object.keys(defaultOptions)) options[name] = inspection[name as keyof InspectOptions];
  options.depth = depth;
  const result: unknown = custom.call(receiver, depth, options, inspect);
  if (result === receiver) return undefined;
  if (typeof result !== 'string') return showValue(inspection, result, level);
  return result.replaceAll('\n', `\n${' '.repeat(inspection.indentation)}`);
}

function showValue(inspection: Inspection, value: unknown, level: number): string {
  if (Object(value) !== value) return showPrimitive(inspection, value);
  let object = value as Members | null;
  while (engine.brandOf(object) === 'Proxy') object = engine.proxyTarget(object!) as Members | null;
  if (object === null) return styled(inspection, '<Revoked Proxy>', 'special');
  const custom = showCustom(inspection, object, value, level);
  if (custom !== undefined) return custom;
  if (!inspection.path.includes(object)) return showObject(inspection, object, level);
  const { cycleTargets } = inspection;
  if (!cycleTargets.includes(object)) cycleTargets.push(object);
  return styled(inspection, `[Circular *${cycleTargets.indexOf(object) + 1}]`, 'special');
}

export function inspect(
  value: unknown,
  options?: Partial<InspectOptions> | boolean,
  depth?: number | null,
  colors?: boolean,
): string {
  const given = typeof options === 'object' ? options : { showHidden: Boolean(options) };
  const inspection = { ...inspect.defaultOptions, ...given, indentation: 0, path: [], cycleTargets: [], lastLevel: 0 };
  if (depth !== undefined) inspection.depth = depth;
  if (colors !== undefined) inspection.colors = colors;
  return showValue(inspection, value, 0);
}

inspect.custom = customSymbol;
inspect.defaultOptions = defaultOptions;
inspect.colors = COLOURS;
inspect.styles = STYLES;
