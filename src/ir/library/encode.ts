/** Writes the file that format.ts describes. */
import { encodeHeader, joinBytes, WORD_SIZE } from '../binary/file';
import { ConstantCode } from '../binary/format';
import { Writer } from '../binary/writer';
import type { Constant, FunctionTemplate } from '../ir';
import type { Header } from './format';

function writeReference(writer: Writer, constant: Constant): boolean {
  if (constant.kind === 'function') writer.integers(ConstantCode.Function, constant.template.libraryIndex);
  else if (constant.kind === 'internalSlot') writer.integers(ConstantCode.InternalSlot, constant.index);
  else return false;
  return true;
}

export function encodeLibrary(header: Header, templates: readonly FunctionTemplate[]): Uint8Array {
  const head = encodeHeader(header);
  const start = head.length + templates.length * WORD_SIZE;
  const writer = new Writer(writeReference, false);
  const offsets = Uint32Array.from(templates, (template) => {
    const offset = start + writer.length;
    writer.string(template.name);
    writer.string(template.path ?? '');
    writer.integers(template.flags, template.length);
    writer.function(template.lower());
    return offset;
  });
  return joinBytes([head, new Uint8Array(offsets.buffer), writer.bytes]);
}
