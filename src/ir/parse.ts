/** Parsing, with Babel. */
import type { ParserOptions } from '@babel/parser';
import type { Program } from '@babel/types';
import type { Source } from './ir';

/** An early error: the guest sees a SyntaxError. */
export class ParseError extends Error {
  constructor(
    message: string,
    readonly source: Source,
    readonly position: number,
  ) {
    super(message);
    this.name = 'SyntaxError';
  }
}

interface BabelError extends Error {
  readonly reasonCode: string;
  readonly pos: number;
}

export const TOO_DEEP = 'The code is nested too deeply';

export function isHostStackOverflow(error: unknown): boolean {
  return error instanceof RangeError && error.message.includes('call stack');
}

function toParseError({ message, pos, reasonCode }: BabelError, source: Source): ParseError {
  const text = message.replace(/\.? \(\d+:\d+\)$/, '');
  const isCutShort = reasonCode === 'UnexpectedToken' && pos >= source.text.length;
  return new ParseError(isCutShort ? 'Unexpected end of input' : text, source, pos);
}

export function isTypeScript({ name }: Source): boolean {
  return /\.[cm]?ts$/.test(name);
}

/** `isTolerated` picks, by Babel's reason code, errors that the caller checks for itself. */
export function parseProgram(
  source: Source,
  options: ParserOptions,
  isTolerated?: (reasonCode: string) => boolean,
): Program {
  // Not before now, since a run that finds all its code in a cache does without it.
  const { parse } = require('@babel/parser') as typeof import('@babel/parser');
  try {
    const { program, errors } = parse(source.text, {
      attachComment: false,
      createImportExpressions: true,
      errorRecovery: isTolerated !== undefined,
      plugins: isTypeScript(source) ? ['typescript'] : [],
      ...options,
    });
    const error = errors?.find(({ reasonCode }) => !isTolerated?.(reasonCode));
    if (error) throw error;
    return program;
  } catch (error) {
    if (isHostStackOverflow(error)) throw new ParseError(TOO_DEEP, source, 0);
    throw error instanceof SyntaxError ? toParseError(error as BabelError, source) : error;
  }
}
