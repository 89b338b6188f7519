/** The records of a program's functions. Whatever a constant refers to is named so that the next run can find it. */
import { ConstantCode } from '../binary/format';
import { Reader } from '../binary/reader';
import { Writer } from '../binary/writer';
import { EvalSite } from '../eval-site';
import type { Constant, IrFunction } from '../ir';
import { OWN_LINK } from '../modules';
import { Variable } from '../scopes/variables';
import type { ProgramFunction, SourceCode } from '../source-code';

const LINKED = {
  string: ConstantCode.Referrer,
  int32: ConstantCode.ModuleIndex,
  property: ConstantCode.ImportedVariable,
};

/** The id of a scope may not fit an int32. */
const ID_PART = 2 ** 30;

function writeId(writer: Writer, kind: ConstantCode, id: number): void {
  writer.integers(kind, id % ID_PART, Math.trunc(id / ID_PART));
}

function writeReference(writer: Writer, constant: Constant): boolean {
  if ('link' in constant) {
    writeId(writer, LINKED[constant.kind], constant.link!);
  } else if (constant.kind === 'property' && constant.identity instanceof Variable) {
    writeId(writer, ConstantCode.Variable, constant.identity.scopeId);
    writer.integer(constant.identity.index);
  } else if (constant.kind !== 'function') {
    return false;
  } else if (constant.template instanceof EvalSite) {
    writeId(writer, ConstantCode.EvalSite, constant.template.scopeId);
  } else {
    const { id, flags, length, expectedProperties, start, end, name, path } = constant.template as ProgramFunction;
    writeId(writer, ConstantCode.Function, id);
    writer.integers(flags, length, expectedProperties, start, end);
    writer.string(name);
    writer.string(path);
  }
  return true;
}

function readReference(reader: Reader, kind: ConstantCode, code: SourceCode): Constant {
  const id = reader.integer() + ID_PART * reader.integer();
  switch (kind) {
    case ConstantCode.Function: {
      const outline = {
        id,
        flags: reader.integer(),
        length: reader.integer(),
        expectedProperties: reader.integer(),
        start: reader.integer(),
        end: reader.integer(),
        name: reader.string(),
        path: reader.string(),
      };
      return { kind: 'function', template: code.templateOf(outline) };
    }
    case ConstantCode.EvalSite:
      return { kind: 'function', template: new EvalSite(id, () => code.scopeWithId(id), code.referrer) };
    case ConstantCode.Variable:
      return { kind: 'property', identity: code.variables.at(id, reader.integer()) };
    case ConstantCode.Referrer:
      return { kind: 'string', value: code.referrer };
    case ConstantCode.ModuleIndex:
      return { kind: 'int32', value: id === OWN_LINK ? code.moduleIndex : code.imports[id].module };
    default:
      return { kind: 'property', identity: code.imports[id].identity! };
  }
}

export function encodeRecord(ir: IrFunction): Uint8Array {
  const writer = new Writer(writeReference, true);
  writer.function(ir);
  return writer.bytes;
}

export function decodeRecord(record: Uint8Array, code: SourceCode): IrFunction {
  return new Reader(record, 0, code.entry!.decodeText, (reader, kind) => readReference(reader, kind, code)).function();
}
