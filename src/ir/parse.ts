/** Parsing, with Babel. */
import type { ParserOptions } from '@babel/parser';
import type { Program } from '@babel/types';
import { isTypeScript } from './goals';
import type { Source } from './ir';
import { OUTSIDE_MODULE, ParseError } from './parse-error';
import { reworded } from './syntax-errors';
import { rewriteCommonJsSyntax } from './typescript-commonjs';

interface BabelError extends Error {
  readonly reasonCode: string;
  readonly pos: number;
}

export const TOO_DEEP = 'The code is nested too deeply';

export function isHostStackOverflow(error: unknown): boolean {
  return error instanceof RangeError && error.message.includes('call stack');
}

function messageOf({ message, pos, reasonCode }: BabelError, { text }: Source): string {
  if (reasonCode === 'ImportOutsideModule') return OUTSIDE_MODULE[text.startsWith('import', pos) ? 'import' : 'export'];
  if (reasonCode === 'ImportMetaOutsideModule') return OUTSIDE_MODULE.meta;
  return reworded(message.replace(/\.? \(\d+:\d+\)$/, ''), reasonCode, text, pos);
}

function toParseError(error: BabelError, source: Source): ParseError {
  const isCutShort = error.pos >= source.text.length || /^Unterminated(Template|Comment)$/.test(error.reasonCode);
  return new ParseError(messageOf(error, source), source, error.pos, isCutShort);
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
      plugins: isTypeScript(source) ? ['deprecatedImportAssert', 'typescript'] : ['deprecatedImportAssert'],
      ...options,
    });
    const error = errors?.find(({ reasonCode }) => !isTolerated?.(reasonCode));
    if (error) throw error;
    if (isTypeScript(source)) rewriteCommonJsSyntax(program);
    return program;
  } catch (error) {
    if (isHostStackOverflow(error)) throw new ParseError(TOO_DEEP, source, 0);
    throw error instanceof SyntaxError ? toParseError(error as BabelError, source) : error;
  }
}
