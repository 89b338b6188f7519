/** Reads the file that format.ts describes, a function at a time. */
import { ConstantCode, WORD_SIZE } from '../binary/format';
import { decodeHeader, Reader } from '../binary/reader';
import type { ReferenceReader } from '../binary/reader';
import type { FunctionTemplate, IrFunction, Library } from '../ir';
import type { Header } from './format';

class LibraryFunction implements FunctionTemplate {
  readonly name: string;
  readonly path: string;
  readonly flags: number;
  readonly length: number;
  readonly expectedProperties = 0;
  readonly source = undefined;
  readonly start = 0;
  readonly end = 0;
  private ir: IrFunction | undefined = undefined;

  constructor(
    readonly libraryIndex: number,
    private readonly reader: Reader,
  ) {
    this.name = reader.string();
    this.path = reader.string();
    this.flags = reader.integer();
    this.length = reader.integer();
  }

  lower(): IrFunction {
    return (this.ir ??= this.reader.function());
  }
}

function indexIn(table: Readonly<Record<string, number>>, name: string, what: string): number {
  const index: unknown = table[name];
  if (typeof index !== 'number') throw new Error(`The library exports no ${what} named ${name}`);
  return index;
}

export function decodeLibrary(bytes: Uint8Array): Library {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const { header, end: offsets } = decodeHeader<Header>(buffer);
  const { functions, variables, ...counts } = header;
  const templates = new Array<FunctionTemplate | undefined>(header.functionCount);
  const readReference: ReferenceReader = (reader, code) =>
    code === ConstantCode.Function
      ? { kind: 'function', template: library.template(reader.integer()) }
      : { kind: 'internalSlot', index: reader.integer() };
  const readerAt = (index: number) =>
    new Reader(buffer, buffer.readUInt32LE(offsets + index * WORD_SIZE), readReference);
  const library: Library = {
    ...counts,
    template: (index) => (templates[index] ??= new LibraryFunction(index, readerAt(index))),
    functionIndex: (name) => indexIn(functions, name, 'function'),
    variableIndex: (name) => indexIn(variables, name, 'variable'),
  };
  return library;
}
