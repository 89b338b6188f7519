/** How a text fails to parse. */
import type { Source } from './ir';

/** An early error: the guest sees a SyntaxError. */
export class ParseError extends Error {
  constructor(
    message: string,
    readonly source: Source,
    readonly position: number,
    /** Whether more text could mend it. */
    readonly isCutShort = position >= source.text.length,
  ) {
    super(message);
    this.name = 'SyntaxError';
  }
}

/** What is said of the syntax that only a module may have. */
export const OUTSIDE_MODULE = {
  import: 'Cannot use import statement outside a module',
  export: "Unexpected token 'export'",
  meta: "Cannot use 'import.meta' outside a module",
};
