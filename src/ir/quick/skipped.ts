/** What stands in a tree for the text that the reader has skipped. */
import type * as t from '@babel/types';

/** A function whose parameters and body are yet to be read has this body, and no parameters. */
export const SKIPPED_BODY: t.BlockStatement = { type: 'BlockStatement', start: 0, end: 0, body: [], directives: [] };
export const NO_NODES: never[] = [];

/** Only a function that was skipped has one. It keeps it after it has been read. */
export const NO_ROW = -1;

export function rowOf(node: t.Node): number {
  return (node as { row?: number }).row ?? NO_ROW;
}

/** A large array or object of plain data, in the encoding of lower/literal-data.ts. */
export interface DataLiteral {
  readonly type: 'DataLiteral';
  readonly start: number;
  readonly end: number;
  readonly isArray: boolean;
  readonly data: string;
}

export function asDataLiteral(node: t.Node): DataLiteral | undefined {
  return (node.type as string) === 'DataLiteral' ? (node as unknown as DataLiteral) : undefined;
}
