/** `util.styleText` and `util.stripVTControlCharacters` */
import { invalidValue, requireBoolean, requireString, wrongType } from '../errors';
import { inspect } from '../inspect';
import { paint } from '../inspect/colours';
import { withoutControlSequences } from '../inspect/text';
import { sinkOfStream, takesColours, type Stream } from '../outputs';
import { process } from '../process';

export function styleText(format: unknown, text: unknown, options: Members = {}): string {
  const { validateStream = true, stream = (process as unknown as Members).stdout } = options;
  requireString('text', text);
  requireBoolean('options.validateStream', validateStream);
  if (validateStream && typeof (stream as Members | null)?.on !== 'function') {
    throw wrongType('stream', 'an instance of ReadableStream, WritableStream, or Stream', stream);
  }
  const codes = [format].flat().map((name) => {
    const found = inspect.colors[name as string];
    if (found !== undefined) return found;
    const names = Object.keys(inspect.colors).map((each) => `'${each}'`);
    throw invalidValue('format', name, `must be one of: ${names.join(', ')}`);
  });
  return validateStream && !takesColours(sinkOfStream(stream as Stream)) ? text : codes.reduceRight(paint, text);
}

export function stripVTControlCharacters(text: unknown): string {
  requireString('str', text);
  return withoutControlSequences(text);
}
