/** How `util.inspect` shows an error. */
import { labelOf, standalone, type Outline, type Subject } from './kinds';
import type { Inspection } from './text';
import { isError } from '../types';

const FRAME_START = '\n    at';
/** The fewest frames that are folded when an error shares them with its cause. */
const FEWEST_TO_FOLD = 4;

function stackOf(error: Members | Error): string {
  return error.stack ? String(error.stack) : Error.prototype.toString.call(error);
}

/** A subclass that sets no `name` still shows its own. */
function withClassName(subject: Subject, stack: string, name: string): string {
  if (subject.className === null) {
    const type = /^[A-Z][\w ()[\]-]+(?=:|\n {4}at)|^[\w-]*Error$/.exec(stack)?.[0] ?? '';
    const label = labelOf(subject, type || 'Error').trimEnd();
    return label.includes(name) ? label + stack.slice(type.length) : `${label} [${name}]${stack.slice(type.length)}`;
  }
  const startsWithName = stack.startsWith(name) && ':\n'.includes(stack.charAt(name.length));
  if (!name.endsWith('Error') || !startsWithName) return stack;
  const label = labelOf(subject, 'Error').trimEnd();
  return (label.includes(name) ? label : `${label} [${name}]`) + stack.slice(name.length);
}

function foldFramesOfCause(inspection: Inspection, frames: string[], cause: unknown): void {
  const causeStack = isError(cause) ? stackOf(cause) : '';
  const causeStart = causeStack.indexOf(FRAME_START);
  const others = causeStart < 0 ? [] : causeStack.slice(causeStart + 1).split('\n');
  for (let start = 0; start < frames.length; start++) {
    const otherStart = others.indexOf(frames[start]);
    if (otherStart < 0) continue;
    let count = 1;
    while (start + count < frames.length && frames[start + count] === others[otherStart + count]) count++;
    if (count < FEWEST_TO_FOLD) continue;
    const note = inspection.stylize(`    ... ${count - 2} lines matching cause stack trace ...`, 'undefined');
    frames.splice(start + 1, count - 2, note);
    return;
  }
}

/** Dims Node's own frames and the working directory, and underlines the names of packages. */
function highlight({ stylize }: Inspection, frame: string, directory: string): string {
  if (/^ {4}at (?:[^/\\(]+ \(|)node:.+:\d+:\d+\)?$/.test(frame)) return stylize(frame, 'undefined');
  const line = frame.replace(/(?<=[/\\]node_modules[/\\])[^/\\]+/g, (name) => stylize(name, 'module'));
  const at = line.indexOf(directory);
  if (at < 0) return line;
  const pathStart = line.endsWith('file://', at) ? at - 'file://'.length : at;
  const isBracketed = line[pathStart - 1] === '(';
  const [start, end] = [isBracketed ? pathStart - 1 : pathStart, at + directory.length + 1];
  const rest = isBracketed && line.endsWith(')') ? line.slice(end, -1) + stylize(')', 'undefined') : line.slice(end);
  return line.slice(0, start) + stylize(line.slice(start, end), 'undefined') + rest;
}

function causeOf(error: Members): unknown {
  try {
    return error.cause;
  } catch {
    return undefined;
  }
}

/** A stack with no frames goes in brackets. */
function presentFrames({ object: error, inspection }: Subject, stack: string): string {
  const message = typeof error.message === 'string' ? error.message : '';
  const messageStart = stack.indexOf(message);
  const framesStart = stack.indexOf(FRAME_START, messageStart > 0 ? messageStart + message.length : 0);
  if (framesStart < 0) return `[${stack}]`;
  let frames = stack.slice(framesStart + 1).split('\n');
  foldFramesOfCause(inspection, frames, causeOf(error));
  if (inspection.colors) {
    const directory = engine.ask('workingDirectory');
    frames = frames.map((frame) => highlight(inspection, frame, directory));
  }
  return `${stack.slice(0, framesStart)}\n${frames.join('\n')}`;
}

export function outlineError(subject: Subject, ownKeys: (string | symbol)[]): Outline {
  const { object: error, inspection } = subject;
  const stack = stackOf(error);
  const isInStack = (key: string | symbol) =>
    (key === 'name' || key === 'message' || key === 'stack') && stack.includes(String(error[key]));
  const keys = ownKeys.filter((key) => inspection.showHidden || !isInStack(key));
  if ('cause' in error && !keys.includes('cause')) keys.push('cause');
  if (Array.isArray(error.errors) && !keys.includes('errors')) keys.push('errors');
  const text = presentFrames(subject, withClassName(subject, stack, String(error.name ?? 'Error')));
  return standalone(text.replaceAll('\n', `\n${' '.repeat(inspection.indentation)}`), keys);
}
