/** What the matcher needs to know of a pattern's source, which the host's RegExp has already accepted. */

export interface PatternSyntax {
  /** The name of each group, with the whole match as group 0. */
  readonly groupNames: readonly (string | undefined)[];
  readonly hasLookbehind: boolean;
  readonly hasReference: boolean;
  /** Whether finding what one of its classes holds may take a search through all of Unicode. */
  readonly needsUnicodeTables: boolean;
  /** On a subject up to this long, even the worst backtracking ends within milliseconds. -1 if there is no such length. */
  readonly quickLength: number;
}

const QUICK_STEPS = 2e7;

/** An escape, a class, the opening of a group with its name, a choice, or a repeat with any parenthesis before it. */
const TOKEN = /\\[^]|\[(?:\\[^]|[^\\\]])*\]|\(\?<[=!]|\(\?<([^>]*)>|\(\??|[|?]|\)?[*+{]/g;
const NAME_ESCAPE = /\\u\{([^}]*)\}|\\u(.{4})/g;
const BACKREFERENCE = /^\\[1-9k]/;

function decodeName(name: string): string {
  return name.replace(NAME_ESCAPE, (_escape, braced?: string, plain?: string) =>
    String.fromCodePoint(parseInt(braced ?? plain ?? '', 16)),
  );
}

/**
 * Without a repeated group or a backreference, a search makes at most (n + 1) ^ (1 + repeats) · 2 ^ choices attempts
 * on a subject of length n, each no longer than the pattern. The count errs on the high side throughout.
 */
export function analysePattern(source: string, flags: string): PatternSyntax {
  const groupNames: (string | undefined)[] = [undefined];
  let hasLookbehind = false;
  let hasReference = false;
  // With this flag a class may hold strings, which makes it a group of alternatives.
  let isUnbounded = flags.includes('v');
  let repeats = 0;
  let choices = 0;
  TOKEN.lastIndex = 0;
  for (let match = TOKEN.exec(source); match !== null; match = TOKEN.exec(source)) {
    const token = match[0];
    if (token[0] === '\\') hasReference ||= BACKREFERENCE.test(token);
    else if (match[1] !== undefined) groupNames.push(decodeName(match[1]));
    else if (token === '(') groupNames.push(undefined);
    else if (token[0] === '(') hasLookbehind ||= token[2] === '<';
    else if (token === '|' || token === '?') choices++;
    else if (token[0] !== '[') {
      repeats++;
      isUnbounded ||= token[0] === ')';
    }
  }
  const attempts = QUICK_STEPS / (source.length + 1) / 2 ** choices;
  const needsUnicodeTables = flags.includes('v') || (flags.includes('u') && /\\p/i.test(source));
  const quickLength = isUnbounded || hasReference ? -1 : attempts ** (1 / (1 + repeats)) - 1;
  return { groupNames, hasLookbehind, hasReference, needsUnicodeTables, quickLength };
}
