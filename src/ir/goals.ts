/** The ways to read a text, and all that can be said of them without the parser. */
import type { Source } from './ir';

/** A `function` is the text of `dynamicFunctionOf`. */
export type Goal = 'script' | 'awaitingScript' | 'commonJs' | 'module' | 'indirectEval' | 'directEval' | 'function';

export function isTypeScript({ name }: Pick<Source, 'name'>): boolean {
  return name.endsWith('ts') && /\.[cm]?ts$/.test(name) && !name.startsWith('data:');
}

/** Exporting types makes a file an ES module, unless its name says otherwise. */
export function mayExportTypes({ name }: Source): boolean {
  return name.endsWith('.cts');
}

export interface DynamicFunction {
  readonly source: Source;
  /** The position of the body's opening brace. */
  readonly bodyStart: number;
}

/** The text that CreateDynamicFunction parses. `keywords` is `function`, `async function*` or the like. */
export function dynamicFunctionOf(
  keywords: string,
  parameters: string,
  body: string,
  referrer: string | undefined,
): DynamicFunction {
  const head = `(${keywords} anonymous(${parameters}\n) `;
  return { source: { name: '<anonymous>', text: `${head}{\n${body}\n})`, referrer }, bodyStart: head.length };
}
