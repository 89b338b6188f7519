/** Where the events of a run go: to its reporters, or to the process that started it. */
import { Buffer } from '../buffer';
import { coreExports } from '../core';
import { invalidValue } from '../errors';
import { launch } from '../launch';
import { process, standardStream } from '../process';
import { readThrown, writeThrown } from '../serialization/thrown';
import { Readable, Stream, type Writable } from '../stream';
import { failureOf, type Emit, type TestData, type TestEvent } from './events';
import { FORMATS } from './reporters';

export interface Outlet {
  readonly emit: Emit;
  end(): void;
}

export const CHILD_MARK = { NODE_TEST_CONTEXT: 'child-lazuli' };
/** Starts a line of a child's output that is an event. */
export const EVENT_MARK = '\0lazuli-test:';

export function isChildOfRun(): boolean {
  return (process as unknown as { env: Members }).env.NODE_TEST_CONTEXT === CHILD_MARK.NODE_TEST_CONTEXT;
}

export function reportToParent(): Outlet {
  const output = standardStream(1);
  const write = output.write.bind(output);
  const emit: Emit = (type, data) => {
    const error = data.details?.error;
    const failure = error && [error.failureType, Buffer.from(writeThrown(error.cause)).toString('base64')];
    write(
      `${EVENT_MARK}${JSON.stringify([type, { ...data, details: data.details && { ...data.details, error: undefined } }, failure])}\n`,
    );
  };
  return { emit, end() {} };
}

/** Takes what follows the mark. */
export function readEvent(json: string): TestEvent {
  const [type, data, failure] = JSON.parse(json) as [TestEvent['type'], TestData, [string, string] | null];
  if (failure)
    Object.assign(data.details, { error: failureOf(readThrown(Buffer.from(failure[1], 'base64')), failure[0]) });
  return { type, data };
}

function destinationOf(name: string): Writable {
  if (name === 'stdout' || name === 'stderr') return standardStream(name === 'stdout' ? 1 : 2);
  return coreExports<{ createWriteStream(path: string): Writable }>('fs').createWriteStream(name);
}

function openReporter(name: string, destination: Writable): Outlet {
  if (Object.hasOwn(FORMATS, name)) {
    const format = FORMATS[name as 'tap']();
    // Bound now, since a test may replace it.
    const write = destination.write.bind(destination);
    return {
      emit: (type, data) => void write(format.show({ type, data: data as TestData })),
      end: () => write(format.finish()),
    };
  }
  const events = new Readable({ objectMode: true, read() {} });
  require<typeof import('../module')>('../module')
    .importInOrder([name])
    .then((module) => {
      const reporter = (module as { default: Callback }).default;
      const isClass = engine.functionTypeOf(reporter) === 'class';
      Stream.compose(events, isClass ? Reflect.construct(reporter, []) : reporter).pipe(destination);
    });
  return { emit: (type, data) => void events.push({ type, data }), end: () => events.push(null) };
}

export function openReporters(): Outlet {
  const usual = engine.ask('terminal', 1) ? 'spec' : 'tap';
  const { 'test-reporter': names = [usual], 'test-reporter-destination': places = ['stdout'] } = launch.flags;
  if (names.length !== places.length)
    throw invalidValue('--test-reporter', names, "must match the number of specified '--test-reporter-destination'");
  const outlets = names.map((name, index) => openReporter(name, destinationOf(places[index])));
  return {
    emit: (type, data) => outlets.forEach(({ emit }) => emit(type, data)),
    end: () => outlets.forEach((outlet) => outlet.end()),
  };
}
