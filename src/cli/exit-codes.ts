/** How a run's end is reported. */
import { EngineFault, GuestError, NotBuilt, OptionError, OutOfMemoryError, TimeoutError } from '../engine/errors';
import { UnsupportedPlatform } from '../engine/internals';
import { OutputClosed, OutputFailed } from '../shell/output';
import { ProgramExit, UncaughtError } from '../shell/exit';
import { UnreadableFile } from '../shell/sources';
import { version } from '../../package.json';
import { flagFor, UsageError } from './arguments';
import { BadNodeOption } from './node-arguments';

export const enum ExitCode {
  Success = 0,
  Uncaught = 1,
  Usage = 2,
  OutOfMemory = 3,
  BadNodeOption = 9,
  Fault = 70,
  Timeout = 124,
}

export interface Ending {
  readonly code: number;
  /** For standard error. */
  readonly report: string;
}

const MAX_CAUSE_DEPTH = 5;

function complaint(code: ExitCode, message: string): Ending {
  return { code, report: `lazuli: ${message}\n` };
}

function faultReport(error: unknown): string {
  const cause = error instanceof EngineFault ? error.cause : error;
  return [
    `internal error: ${error instanceof Error ? error.message : String(error)}`,
    ...(cause instanceof Error ? [cause.stack] : []),
    `This is a bug in Lazuli ${version} (Node ${process.version}). Please report it with this message, the program,`,
    'the command line, and whether it also happens with --preset baseline and with --verify.',
  ].join('\n');
}

/** `outer` are the errors whose details are being shown. */
function showDetail(value: unknown, outer: readonly unknown[]): string {
  if (outer.includes(value)) return '[Circular]';
  if (value instanceof GuestError) {
    if (outer.length > MAX_CAUSE_DEPTH) return `[${value}]`;
    return `${value}\n${value.guestStack}`.trimEnd() + showDetails(value, [...outer, value]);
  }
  if (Array.isArray(value) && value.some((item) => item instanceof GuestError)) {
    return bracketed(
      '[',
      value.map((item) => showDetail(item, [...outer, value])),
      ']',
    );
  }
  return (require('node:util') as typeof import('node:util')).inspect(value);
}

function bracketed(open: string, items: readonly string[], close: string): string {
  return `${open}\n${items.join(',\n').replace(/^/gm, '  ')}\n${close}`;
}

/** An error's code and causes, laid out as Node does, for a guest that has no `util.inspect` of its own. */
function showDetails(error: GuestError, outer: readonly unknown[]): string {
  const items = (['code', 'cause', 'errors'] as const)
    .filter((key) => key in error)
    .map((key) => `${key === 'code' ? key : `[${key}]`}: ${showDetail(error[key], outer)}`);
  return items.length === 0 ? '' : bracketed(' {', items, '}');
}

export function endingOf(error: unknown): Ending {
  if (error instanceof ProgramExit) return { code: error.code, report: '' };
  if (error instanceof OutputClosed) return { code: ExitCode.Success, report: '' };
  if (error instanceof UncaughtError) return { code: error.exitCode, report: `${error.stack}\n` };
  if (error instanceof GuestError)
    return { code: ExitCode.Uncaught, report: `${error.stack}${showDetails(error, [error])}\n` };
  if (error instanceof TimeoutError) return complaint(ExitCode.Timeout, error.message);
  if (error instanceof OutOfMemoryError) return complaint(ExitCode.OutOfMemory, error.message);
  if (error instanceof OptionError) return complaint(ExitCode.Usage, `${flagFor(error.option)} ${error.complaint}`);
  if (error instanceof BadNodeOption) return complaint(ExitCode.BadNodeOption, error.message);
  const isUsage = [UsageError, NotBuilt, UnreadableFile, OutputFailed, UnsupportedPlatform].some(
    (kind) => error instanceof kind,
  );
  return isUsage ? complaint(ExitCode.Usage, (error as Error).message) : complaint(ExitCode.Fault, faultReport(error));
}
