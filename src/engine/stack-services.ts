/** The services behind `stack`. An error has only return addresses until that is read. Then the guest keeps its frames as a Values cell, which only this file reads. */
import { FunctionFlag } from '../compiler/protocol';
import type { Boxed, HostValue } from '../runtime';
import { CELLS, Kind } from '../runtime/layout';
import type { Services } from '../runtime/services/service';
import { Tag, type Ref } from '../runtime/tags';
import type { Guest } from './guest';
import type { Frame, GuestFunction } from './guest-functions';
import { siteOf } from './places';

/** How many frames that a trace leaves out, the library's among them, may lie above those that it shows. */
const HIDDEN_FRAMES = 64;
/** A FunctionInfo, and then a position packed with an Invocation. For a combinator, its number and an index. */
const VALUES_PER_FRAME = 2;
const EVAL_SOURCE_NAME = '<anonymous>';
const CONSTRUCTING_CALL = /new\b|super\s*\(/y;
/** After a dot, or at the parenthesis after `.keyword`, `.#name` or `]`. */
const METHOD_CALL = /(?<=[^.]\.)|(?<=\.#?\w+|\])\(/y;
const CALL_WITHOUT_THIS = /(call|apply)\(\s*(null\b|undefined\b|void\b|\))/y;
const CALL_ON_THIS = /(?<=\b(this|self)\.)/y;
const ACCESSOR_NAME = /^[gs]et /;
const COMBINATORS = ['all', 'allSettled', 'any'];

const enum Invocation {
  Plain,
  Method,
  Constructor,
  Awaiting,
  Count,
}

interface CapturedFrame extends Frame {
  readonly invocation: Invocation;
  /** The type of a method's receiver, where the function itself does not tell. */
  readonly receiver: string;
}

/** One of the promises that `Promise.all` or its kin waits for. */
interface CombinedFrame {
  readonly combinator: string;
  readonly index: number;
}

/** A frame keeps neither `this` nor `new.target`, so the text at which its caller waits has to tell. */
function invocationOf({ flags, name, path }: GuestFunction, caller: Frame | undefined): Invocation {
  if (flags & FunctionFlag.Class) return Invocation.Constructor;
  if (flags & FunctionFlag.TopLevel) return Invocation.Plain;
  if (caller?.fn.source === undefined) return name && path ? Invocation.Method : Invocation.Plain;
  const { position } = caller;
  const { text } = caller.fn.source;
  if (flags & FunctionFlag.BaseConstructor && matchesAt(CONSTRUCTING_CALL, text, position))
    return Invocation.Constructor;
  return matchesAt(METHOD_CALL, text, position) && !matchesAt(CALL_WITHOUT_THIS, text, position)
    ? Invocation.Method
    : Invocation.Plain;
}

/** Looks past `call` and `apply`. */
function callerOf(frames: readonly Frame[], index: number): Frame | undefined {
  const fn = frames[index + 1]?.fn;
  const forwards = fn?.source === undefined && (fn?.name === 'call' || fn?.name === 'apply');
  return frames[index + (forwards ? 2 : 1)];
}

function matchesAt(pattern: RegExp, text: string, position: number): boolean {
  pattern.lastIndex = position;
  return pattern.test(text);
}

function packed(position: number, invocation: Invocation): number {
  return position * Invocation.Count + invocation;
}

function firstShown({ heap, functions }: Guest, frames: readonly Frame[], skipThrough: Boxed): number {
  const callee = skipThrough.payload as Ref;
  if (skipThrough.tag !== Tag.Object || heap.read(callee, 'kind') !== Kind.Function) return 0;
  const fn = functions.ofInfo(heap.read(callee, 'info') as Ref);
  const index = frames.findIndex((frame) => frame.fn === fn);
  // A library function may have left no frame. For the user's, no frame means an empty trace, as in V8.
  return index < 0 && fn.source !== undefined ? frames.length : index + 1;
}

function resolveTrace(guest: Guest, trace: Ref, limit: number, skipThrough: Boxed): HostValue[] {
  const frames = guest.functions.framesOf(trace, limit + HIDDEN_FRAMES);
  const values: HostValue[] = [];
  for (let index = firstShown(guest, frames, skipThrough); index < frames.length; index++) {
    const { fn, info, position } = frames[index];
    const caller = callerOf(frames, index);
    const isBuiltIn = fn.source === undefined;
    // How built-ins use each other is no business of the program's.
    if (isBuiltIn && !(fn.path && caller?.fn.source)) continue;
    values.push({ tag: Tag.Cell, payload: info }, isBuiltIn ? 0 : packed(position, invocationOf(fn, caller)));
    if (values.length === limit * VALUES_PER_FRAME) break;
  }
  return values;
}

function readValues({ heap }: Guest, { tag, payload }: Boxed): Boxed[] {
  const length = tag === Tag.Cell ? heap.read(payload as Ref, 'capacity') : 0;
  return Array.from({ length }, (_, index) => heap.readBoxed(payload + CELLS.Vector.size + 8 * index));
}

/** Takes what `listAwaiters` of the library gives. */
function resolveAwaiters(guest: Guest, awaiters: Boxed): HostValue[] {
  return readValues(guest, awaiters).map((value, index, values) => {
    const isOfFunction = values[index - (index % VALUES_PER_FRAME)].tag === Tag.Object;
    if (!isOfFunction) return value;
    return value.tag === Tag.Object
      ? { tag: Tag.Cell, payload: guest.heap.read(value.payload as Ref, 'info') }
      : packed(value.payload, Invocation.Awaiting);
  });
}

function readFrames(guest: Guest, captured: Boxed): (CapturedFrame | CombinedFrame)[] {
  const values = readValues(guest, captured);
  const frames = Array.from({ length: values.length / VALUES_PER_FRAME }, (_, index) => {
    const { tag, payload } = values[index * VALUES_PER_FRAME];
    const place = values[index * VALUES_PER_FRAME + 1].payload;
    if (tag !== Tag.Cell) return { combinator: COMBINATORS[payload], index: place };
    return {
      fn: guest.functions.ofInfo(payload as Ref),
      info: payload as Ref,
      position: Math.floor(place / Invocation.Count),
      invocation: place % Invocation.Count,
      receiver: 'Object',
    };
  });
  frames.forEach((frame, index) => {
    const caller = frames[index + 1];
    if (frame.fn && caller?.fn?.source && matchesAt(CALL_ON_THIS, caller.fn.source.text, caller.position))
      frame.receiver = /^([A-Z][\w$]*)\./.exec(caller.fn.path ?? '')?.[1] ?? frame.receiver;
  });
  return frames as (CapturedFrame | CombinedFrame)[];
}

function shownName({ fn: { name, path }, invocation, receiver }: CapturedFrame): string {
  if (invocation === Invocation.Awaiting) return path || name;
  if (invocation === Invocation.Constructor) return `new ${name || path || '<anonymous>'}`;
  if (invocation === Invocation.Plain || ACCESSOR_NAME.test(name)) return name || path || '';
  return path || `${receiver}.${name || '<anonymous>'}`;
}

/** The receiver's type and the method's name. */
function methodOf({ fn: { name, path }, invocation, receiver }: CapturedFrame): (string | null)[] {
  if (invocation !== Invocation.Method) return [null, null];
  const [method, owner = ''] = (path || name).replace(ACCESSOR_NAME, '').split('.').reverse();
  return [/^[A-Z]/.test(owner) ? owner : receiver, method || null];
}

function builtInText({ path }: GuestFunction): string {
  return `${path} (<anonymous>)`;
}

function builtInFacts(fn: GuestFunction): HostValue[] {
  const { name, path } = fn;
  const isConstructor = path!.startsWith('new ');
  const method = isConstructor ? [null, null] : [path!.split('.')[0], name];
  return [builtInText(fn), null, name, ...method, null, null, 0, null, null, isConstructor, false, false, null];
}

function combinedText({ combinator, index }: CombinedFrame): string {
  return `async Promise.${combinator} (index ${index})`;
}

function combinedFacts(frame: CombinedFrame): HostValue[] {
  const { combinator, index } = frame;
  return [combinedText(frame), null, combinator, null, null, null, null, index, null, null, false, false, true, index];
}

function prefixOf({ invocation }: CapturedFrame): string {
  return invocation === Invocation.Awaiting ? 'async ' : '';
}

/** In the order of `Fact` in src/library/builtins/fundamental/call-site.ts. */
function factsOf(guest: Guest, frame: CapturedFrame | CombinedFrame): HostValue[] {
  if ('combinator' in frame) return combinedFacts(frame);
  const { fn, position, invocation } = frame;
  const { source } = fn;
  if (source === undefined) return builtInFacts(fn);
  const isEval = source.name === EVAL_SOURCE_NAME;
  const { line, column } = guest.places.positionInTraces({ source, position });
  const enclosing = guest.places.positionInTraces({ source, position: fn.start });
  return [
    prefixOf(frame) + guest.places.frameText(shownName(frame), { source, position }),
    isEval ? undefined : guest.places.nameInTraces(source),
    fn.name || fn.path || null,
    ...methodOf(frame),
    line,
    column,
    position,
    enclosing.line,
    enclosing.column,
    invocation === Invocation.Constructor,
    isEval,
    invocation === Invocation.Awaiting,
    null,
  ];
}

function hashOf(frame: CapturedFrame | CombinedFrame): string {
  const source = 'fn' in frame ? frame.fn.source : undefined;
  const { createHash } = require('node:crypto') as typeof import('node:crypto');
  return source === undefined ? '' : createHash('sha256').update(source.text).digest('hex');
}

export function createStackServices(guest: Guest): Services {
  /** For each function, its lines so far, by position and invocation. Errors tend to come from the same few places. */
  const knownLines = new WeakMap<GuestFunction, Map<string, string>>();
  const lineOf = (frame: CapturedFrame | CombinedFrame): string => {
    if ('combinator' in frame) return `\n    at ${combinedText(frame)}`;
    const { fn, position, invocation } = frame;
    if (fn.source === undefined) return `\n    at ${builtInText(fn)}`;
    const mapped = guest.places.mappedFrameText(shownName(frame), siteOf(frame)!, fn.start);
    if (mapped !== undefined) return `\n    at ${prefixOf(frame)}${mapped}`;
    if (!knownLines.has(fn)) knownLines.set(fn, new Map());
    const lines = knownLines.get(fn)!;
    const key = `${packed(position, invocation)} ${frame.receiver}`;
    if (!lines.has(key))
      lines.set(key, `\n    at ${prefixOf(frame)}${guest.places.frameText(shownName(frame), siteOf(frame)!)}`);
    return lines.get(key)!;
  };
  return {
    resolveTrace(call) {
      const limit = call.number(1);
      const running = resolveTrace(guest, call.boxed(0).payload as Ref, limit, call.boxed(2));
      return running.concat(resolveAwaiters(guest, call.boxed(3))).slice(0, limit * VALUES_PER_FRAME);
    },
    formatFrames: (call) => readFrames(guest, call.boxed(0)).map(lineOf).join(''),
    hashOfScript: (call) => hashOf(readFrames(guest, call.boxed(0))[call.number(1)]),
    describeFrames: (call) => readFrames(guest, call.boxed(0)).map((frame) => factsOf(guest, frame)),
  };
}
