/** What a reader must know before trusting a report's figures. The terminal and the pages both show it. */

export interface Caveats {
  readonly error?: string;
  readonly warning?: string;
}

export const FRESH_LIBRARY =
  'The library was compiled afresh, as with --fresh-library. A plain run under the defaults starts from precompiled code.';

export function noticesOf({ error, warning }: Caveats): string[] {
  return [
    ...(error ? [`The program failed, and the figures are of its run until then: ${error}`] : []),
    ...(warning ? [`Warning: ${warning}.`] : []),
  ];
}
