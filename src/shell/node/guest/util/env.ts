/** `util.parseEnv`, which reads the text of a `.env` file. */
import { requireString } from '../errors';

/** A quoted value may span lines, and a bare one ends at a comment. */
const ASSIGNMENT = /^[ \t]*(?:export +)?([^\s#=][^\n=]*?)[ \t]*=[ \t]*(?:(["'`])([^]*?)\2|([^\n#]*))/gm;

export function parseEnv(content: unknown): Record<string, string> {
  requireString('content', content);
  const variables = new Map<string, string>();
  for (const [, name, mark, quoted, bare] of content.replaceAll('\r', '').matchAll(ASSIGNMENT)) {
    variables.set(name, mark === '"' ? quoted.replaceAll('\\n', '\n') : (quoted ?? bare.trim()));
  }
  return Object.fromEntries([...variables].sort(([a], [b]) => (a < b ? -1 : 1)));
}
