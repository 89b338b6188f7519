/** https://nodejs.org/api/console.html#class-console */
import { createMethods, globalConsole, globalMethods, type ConsoleSettings } from '../console';
import { codedError, invalidValue, requireInteger, requireObject } from '../errors';
import { sinkOfStream, type Sink, type Stream } from '../outputs';

type Methods = Record<string, Callback>;

const MAX_GROUP_INDENTATION = 1000;

const methodsOf = new WeakMap<object, object>();

function sinkOf(name: string, stream: Stream | undefined, ignoresErrors: boolean): Sink {
  if (typeof stream?.write !== 'function') {
    throw codedError(
      TypeError,
      'ERR_CONSOLE_WRITABLE_STREAM',
      `Console expects a writable stream instance for ${name}`,
    );
  }
  return {
    ...sinkOfStream(stream),
    write(text) {
      try {
        stream.write(text);
      } catch (error) {
        if (!ignoresErrors) throw error;
      }
    },
  };
}

function settingsOf(options: Members): ConsoleSettings {
  const { stdout, stderr = stdout, ignoreErrors = true, colorMode = 'auto', groupIndentation = 2 } = options;
  const { inspectOptions = {} } = options;
  const outputs = {
    stdout: sinkOf('stdout', stdout as Stream, Boolean(ignoreErrors)),
    stderr: sinkOf('stderr', stderr as Stream, Boolean(ignoreErrors)),
  };
  if (typeof colorMode !== 'boolean' && colorMode !== 'auto') {
    throw invalidValue('colorMode', colorMode, "must be one of: 'auto', true, false");
  }
  requireInteger('groupIndentation', groupIndentation, 0, MAX_GROUP_INDENTATION);
  requireObject('options.inspectOptions', inspectOptions);
  if (inspectOptions.colors !== undefined && options.colorMode !== undefined) {
    const message = 'Option "options.inspectOptions.color" cannot be used in combination with option "colorMode"';
    throw codedError(TypeError, 'ERR_INCOMPATIBLE_OPTION_PAIR', message);
  }
  const colours = colorMode === 'auto' ? {} : { colors: colorMode };
  return { outputs, groupIndentation, inspectOptions: { ...colours, ...inspectOptions } };
}

/** A plain function, since Node's can be called without `new`. Each instance has its methods bound. */
export function Console(this: Methods, stdout?: Members, stderr?: unknown, ignoreErrors?: unknown): object {
  if (!new.target && !(this && Object.prototype.isPrototypeOf.call(Console.prototype, this))) {
    return Reflect.construct(Console, [stdout, stderr, ignoreErrors]);
  }
  const options = !stdout || typeof stdout.write === 'function' ? { stdout, stderr, ignoreErrors } : stdout;
  methodsOf.set(this, createMethods(this, settingsOf(options)));
  for (const name of Object.keys(Console.prototype)) {
    this[name] = Object.defineProperty(this[name].bind(this), 'name', { value: name });
  }
  return this;
}

for (const name of Object.keys(globalMethods)) {
  Console.prototype[name] = function (this: object, ...values: unknown[]): void {
    ((methodsOf.get(this) ?? globalMethods) as Methods)[name](...values);
  };
}

Object.defineProperty(Console.prototype, Symbol.toStringTag, { value: 'console', configurable: true });
Object.defineProperty(Console, Symbol.hasInstance, {
  value(this: Callback, value: unknown): boolean {
    return (this === Console && value === globalConsole) || Function.prototype[Symbol.hasInstance].call(this, value);
  },
});
