/** https://nodejs.org/api/test.html#test-reporters */
import { callableClass } from '../callable-class';
import { addRefusals, show } from '../errors';
import { path } from '../path';
import { Transform } from '../stream';
import { isError, isObject } from '../types';
import type { Failure, TestData, TestEvent } from './events';

/** Makes a report's text, a piece for each event. */
interface Format {
  show(event: TestEvent): string;
  finish(): string;
}

const DOTS_PER_LINE = 20;
/** A failure of these types only wraps what the test threw. */
const WRAPPERS = ['testCodeFailure', 'hookFailed', 'uncaughtException', 'unhandledRejection'];

const indented = (text: string, indent: string) => text.replace(/^/gm, indent);
const escapedForTap = (text: string) => JSON.stringify(text).slice(1, -1).replaceAll('\\"', '"').replaceAll('#', '\\#');
const escapedForXml = (text: string) => text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);

function yamlOf(name: string, value: unknown, indent: string, outer: readonly unknown[] = []): string {
  if (value === undefined) return '';
  if (value === null) return `${indent}${name}: ~\n`;
  if (typeof value === 'string' && value.includes('\n'))
    return `${indent}${name}: |-\n${indented(value, `${indent}  `)}\n`;
  if (!isObject(value)) return `${indent}${name}: ${show(value)}\n`;
  if (outer.includes(value)) return `${indent}${name}: <Circular>\n`;
  const members = Object.entries(value).map(([key, member]) => yamlOf(key, member, `${indent}  `, [...outer, value]));
  return `${indent}${name}:\n${members.join('')}`;
}

function fieldsOfFailure(failure: Failure): Members {
  const { cause, message, stack: _stack, code, ...own } = { ...failure, message: failure.message } as Members;
  const thrown = (WRAPPERS.includes(failure.failureType) && isError(cause) ? cause : {}) as Members;
  const { name, expected, actual, operator } = thrown;
  const frames = `${thrown.stack ?? ''}`.match(/(?<=^ {4}at ).*/gm) ?? [];
  return {
    ...own,
    error: message,
    code: thrown.code ?? code,
    name: name === 'Error' ? undefined : name,
    ...('operator' in thrown && { expected, actual, operator }),
    // The line break makes a block even of one frame.
    stack: frames.length > 0 ? `${frames.join('\n')}${frames.length > 1 ? '' : '\n'}` : undefined,
  };
}

function tapResultOf({ name, testNumber, details, skip, todo, file, line, column }: TestData, indent: string): string {
  const { error, ...timing } = details;
  const [word, reason] = skip !== undefined ? ['SKIP', skip] : ['TODO', todo];
  const directive = reason === undefined ? '' : ` # ${word}${reason === true ? '' : ` ${escapedForTap(`${reason}`)}`}`;
  const fields = {
    ...timing,
    ...(error && { location: file && `${file}:${line}:${column}`, ...fieldsOfFailure(error) }),
  };
  const yaml = Object.entries(fields).map(([key, value]) => yamlOf(key, value, `${indent}  `));
  return `${indent}${error ? 'not ' : ''}ok ${testNumber} - ${escapedForTap(name)}${directive}\n${indent}  ---\n${yaml.join('')}${indent}  ...\n`;
}

function tap(): Format {
  let header = 'TAP version 13\n';
  function pieceOf({ type, data }: TestEvent): string {
    const indent = '    '.repeat(data.nesting ?? 0);
    if (type === 'test:start') return `${indent}# Subtest: ${escapedForTap(data.name)}\n`;
    if (type === 'test:plan') return `${indent}1..${data.count}\n`;
    if (type === 'test:pass' || type === 'test:fail') return tapResultOf(data, indent);
    return `${indent}# ${escapedForTap(data.message.replace(/\n$/, ''))}\n`;
  }
  return {
    show(event) {
      const text = header + pieceOf(event);
      header = '';
      return text;
    },
    finish: () => '',
  };
}

function specResultOf({ name, details, skip, todo }: TestData, indent: string, hasChildren: boolean): string {
  const { error, duration_ms: duration } = details;
  const [word, reason] = skip !== undefined ? ['SKIP', skip] : ['TODO', todo];
  const directive = reason === undefined ? '' : ` # ${reason === true ? word : reason}`;
  const title = `${indent}${skip !== undefined ? '\ufe63' : error ? '\u2716' : '\u2714'} ${name}${duration ? ` (${duration}ms)` : ''}${directive}\n`;
  if (error === undefined || error.failureType === 'subtestsFailed') return title;
  return `${title}${hasChildren ? '\n' : ''}${indented(show(error.cause), `${indent}  `)}\n\n`;
}

function failuresAgain(failed: readonly TestData[], withPlaces: boolean): string {
  const placeOf = ({ file, line, column }: TestData) =>
    withPlaces && file ? `test at ${path.relative('.', file)}:${line}:${column}\n` : '';
  return failed.map((data) => placeOf(data) + specResultOf(data, '', false)).join('');
}

function spec(): Format {
  /** Those that have started, and have neither a result nor a heading yet. */
  let unshown: TestData[] = [];
  const failed: TestData[] = [];
  return {
    show({ type, data }) {
      const indent = '  '.repeat(data.nesting ?? 0);
      if (type === 'test:start') unshown.push(data);
      if (type === 'test:stdout' || type === 'test:stderr') return data.message;
      if (type === 'test:diagnostic') return `${indent}\u2139 ${data.message}\n`;
      if (type !== 'test:pass' && type !== 'test:fail') return '';
      if (type === 'test:fail' && data.details.error!.failureType !== 'subtestsFailed') failed.push(data);
      const hasChildren = unshown.pop() === undefined;
      const headings = unshown.map(({ nesting, name }) => `${'  '.repeat(nesting)}\u25b6 ${name}\n`);
      unshown = [];
      return headings.join('') + specResultOf(data, indent, hasChildren);
    },
    finish: () => (failed.length === 0 ? '' : `\n\u2716 failing tests:\n\n${failuresAgain(failed, true)}`),
  };
}

function dot(): Format {
  let count = 0;
  const failed: TestData[] = [];
  return {
    show({ type, data }) {
      if (type !== 'test:pass' && type !== 'test:fail') return '';
      if (type === 'test:fail') failed.push(data);
      return (type === 'test:pass' ? '.' : 'X') + (++count % DOTS_PER_LINE === 0 ? '\n' : '');
    },
    finish: () => (failed.length === 0 ? '\n' : `\n\nFailed tests:\n\n${failuresAgain(failed, false)}`),
  };
}

function junit(): Format {
  /** For each test that is open, the elements inside it, and then those of the whole run. */
  const open: string[][] = [[]];
  function elementOf(
    { name, details: { error, duration_ms: duration }, skip, todo }: TestData,
    inner: string[],
  ): string {
    const start = `name="${escapedForXml(name)}" time="${(duration / 1000).toFixed(6)}"`;
    if (inner.length > 0) return `<testsuite ${start}>\n${indented(inner.join('\n'), '\t')}\n</testsuite>`;
    const notes = [
      (skip ?? todo) && `<skipped type="${skip ? 'skipped' : 'todo'}" message="${escapedForXml(`${skip ?? todo}`)}"/>`,
      error &&
        `<failure type="${error.failureType}" message="${escapedForXml(error.message)}">${escapedForXml(show(error.cause))}</failure>`,
    ].filter(Boolean);
    const tag = `testcase ${start} classname="test"`;
    return notes.length === 0 ? `<${tag}/>` : `<${tag}>\n\t${notes.join('\n\t')}\n</testcase>`;
  }
  return {
    show({ type, data }) {
      if (type === 'test:start') open.unshift([]);
      if (type === 'test:diagnostic')
        open[0].push(`<!-- ${escapedForXml(data.message).replaceAll('--', '&#45;&#45;')} -->`);
      if (type !== 'test:pass' && type !== 'test:fail') return '';
      const inner = open.shift()!;
      open[0].push(elementOf(data, inner));
      return '';
    },
    finish: () =>
      `<?xml version="1.0" encoding="utf-8"?>\n<testsuites>\n${indented(open[0].join('\n'), '\t')}\n</testsuites>\n`,
  };
}

export const FORMATS = { tap, spec, dot, junit };

function asGenerator(open: () => Format): (events: AsyncIterable<TestEvent>) => AsyncGenerator<string> {
  return async function* (events) {
    const format = open();
    for await (const event of events) yield format.show(event);
    yield format.finish();
  };
}

const SpecReporter = callableClass(class SpecReporter extends Transform {}, function () {
  const format = spec();
  const transform = (event: TestEvent, _encoding: unknown, done: Callback) => done(null, format.show(event));
  const flush = (done: Callback) => done(null, format.finish());
  Reflect.apply(Transform, this, [{ writableObjectMode: true, transform, flush }]);
});

export const reporters = addRefusals(
  { dot: asGenerator(dot), junit: asGenerator(junit), spec: SpecReporter, tap: asGenerator(tap) },
  'test/reporters',
  'lcov',
);
