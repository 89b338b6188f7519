/** Which of the library's functions a stack trace shows, and as what. */
import type * as t from '@babel/types';
import { isIdentifier } from '../syntax';
import type { LibraryFile } from './files';

/** By the library's name for an object: the type of the usual receiver of its methods. */
const RECEIVER_TYPES: Readonly<Record<string, string | undefined>> = {
  ArrayConstructor: 'Function',
  ArrayPrototype: 'Array',
  DataViewPrototype: 'DataView',
  DatePrototype: 'Date',
  JsonObject: 'JSON',
  MapPrototype: 'Map',
  NumberPrototype: 'Number',
  ObjectConstructor: 'Function',
  RegExpPrototype: 'RegExp',
  SetPrototype: 'Set',
  StringConstructor: 'Function',
  StringPrototype: 'String',
  WeakMapPrototype: 'WeakMap',
  WeakSetPrototype: 'WeakSet',
};

const TRACED_CONSTRUCTORS = ['Map', 'Promise', 'RegExp', 'Set'];

/** The first argument of the `defineMethods` call that has this method. */
function ownerOf({ statements }: LibraryFile, method: t.Node): string {
  const statement = statements.find(({ start, end }) => start! <= method.start! && method.end! <= end!);
  const call = statement?.type === 'ExpressionStatement' ? statement.expression : undefined;
  if (call?.type !== 'CallExpression' || !isIdentifier(call.callee, 'defineMethods')) return '';
  const [owner, methods] = call.arguments;
  const isMember = methods.type === 'ObjectExpression' && methods.properties.some((property) => property === method);
  return isMember && owner.type === 'Identifier' ? owner.name : '';
}

/** Empty for a function that traces leave out. */
export function tracedNameOf(file: LibraryFile, node: t.Node, name: string): string {
  if (node.type === 'FunctionDeclaration') return TRACED_CONSTRUCTORS.includes(name) ? `new ${name}` : '';
  const type = node.type === 'ObjectMethod' && name !== '' ? RECEIVER_TYPES[ownerOf(file, node)] : undefined;
  return type === undefined ? '' : `${type}.${name}`;
}
