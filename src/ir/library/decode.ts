/** Reads the file that format.ts describes, a function at a time. */
import { decodeHeader, WORD_SIZE, wordAt } from '../binary/file';
import { ConstantCode } from '../binary/format';
import { Reader } from '../binary/reader';
import type { ReferenceReader } from '../binary/reader';
import { decodeTextPortably, type DecodeText } from '../binary/text';
import type { FunctionTemplate, IrFunction, Library } from '../ir';
import { checkByCompiling } from '../patterns';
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

export function decodeLibrary(bytes: Uint8Array, decodeText?: DecodeText): Library {
  return libraryDecoder(bytes, decodeText)();
}

/** Reads the header once. Each library that the result makes has decoded no function yet. */
export function libraryDecoder(
  bytes: Uint8Array,
  decodeText: DecodeText = decodeTextPortably,
  checkPattern = checkByCompiling,
): () => Library {
  const { header, end: offsets } = decodeHeader<Header>(bytes, decodeText);
  const { functions, variables, ...counts } = header;
  return () => {
    const templates = new Array<FunctionTemplate | undefined>(header.functionCount);
    const readReference: ReferenceReader = (reader, code) =>
      code === ConstantCode.Function
        ? { kind: 'function', template: library.template(reader.integer()) }
        : { kind: 'internalSlot', index: reader.integer() };
    const readerAt = (index: number) =>
      new Reader(bytes, wordAt(bytes, offsets + index * WORD_SIZE), decodeText, readReference);
    const library: Library = {
      ...counts,
      checkPattern,
      template: (index) => (templates[index] ??= new LibraryFunction(index, readerAt(index))),
      functionIndex: (name) => indexIn(functions, name, 'function'),
      variableIndex: (name) => indexIn(variables, name, 'variable'),
    };
    return library;
  };
}
