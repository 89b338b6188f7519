'use strict';
const assert = require('node:assert/strict');
const fc = require('fast-check');
const { useDifferential } = require('../support/differential');
const { run } = require('../support/lazuli');
const { anyBytes, anyEncoding, anyText, textOf } = require('./samples');

const spelt = fc
  .tuple(anyBytes, fc.constantFrom('base64', 'base64url', 'hex'))
  .map(([bytes, name]) => Buffer.from(bytes).toString(name));
const damaged = fc
  .tuple(spelt, fc.nat(), fc.nat(1), fc.constantFrom('', '=', ' ', '\n', '-', '+', 'g', 'F', '!', 'é', '\u0141'))
  .map(([text, at, cut, piece]) => [...text].toSpliced(at % (text.length + 1), cut, piece).join(''));
const digits = fc.oneof(spelt, damaged, textOf(['Q', 'f', '=', '_', '/', ' '], 6));
const input = fc.oneof(anyText, digits);

/** Node 26 departs from the standard where `encodeInto` runs out of room, and at a stream's second byte order mark. */
const onNode20 = process.version.startsWith('v20.') ? it : it.skip;

describe('Encodings', () => {
  const { agrees, callsPerTurn } = useDifferential();

  it('turn text into bytes as Node does, whether it is a rope, a slice or needlessly wide', () =>
    agrees(
      [input, anyEncoding],
      (text, encoding) => {
        const forms = [text, text.slice(0, 9) + text.slice(9), `€${text}`.slice(1)];
        return forms.map((form) => [[...Buffer.from(form, encoding)], Buffer.byteLength(form, encoding)]);
      },
      4000,
    ));

  it('write as much as fits, and no byte besides', () =>
    agrees(
      [input, anyEncoding, fc.nat(9), fc.nat(50)],
      (text, encoding, start, room) => {
        const whole = Buffer.alloc(72, '*');
        return [whole.subarray(3, 66).write(text, start, room, encoding), [...whole]];
      },
      4000,
    ));

  it('turn bytes into text as Node does', () =>
    agrees(
      [anyBytes, anyEncoding, fc.nat(5), fc.nat(60)],
      (bytes, encoding, start, end) => {
        const buffer = Buffer.from([1, ...bytes, 0x80]).subarray(1, -1);
        return [buffer.toString(encoding), buffer.toString(encoding, start, end), buffer.toString()];
      },
      4000,
    ));

  it('convert long texts', () =>
    agrees(
      [anyText, anyEncoding, fc.integer({ min: 1000, max: 70000 })],
      (text, encoding, length) => {
        const bytes = Buffer.from(''.padEnd(length, text));
        const spelling = bytes.toString(encoding);
        return [spelling, Buffer.from(spelling, encoding).equals(bytes)];
      },
      48,
    ));

  onNode20('serve TextEncoder', () =>
    agrees([anyText, fc.nat(60)], (text, room) => {
      const [encoder, bytes] = [new TextEncoder(), new Uint8Array(room)];
      const encoded = encoder.encode(text);
      return [[...encoded], encoded.buffer.byteLength, encoder.encodeInto(text, bytes), [...bytes]];
    }),
  );

  onNode20('serve TextDecoder and StringDecoder, wherever the chunks are cut', () => {
    const streams = fc.array(fc.tuple(anyBytes, fc.array(fc.nat(5), { maxLength: 12 })), {
      minLength: 1,
      maxLength: 3,
    });
    const label = fc.constantFrom('utf-8', 'utf-8', 'utf8', ' Utf-8', 'utf-16le');
    agrees(
      [streams, label, fc.boolean(), fc.boolean()],
      (streams, label, fatal, ignoreBOM) => {
        const decoders = [
          new TextDecoder(label, { fatal, ignoreBOM }),
          new (require('string_decoder').StringDecoder)(),
        ];
        const results = [];
        let joined = '';
        try {
          for (const [bytes, sizes] of streams) {
            const rest = [...bytes];
            for (const size of sizes) {
              const chunk = Buffer.from(rest.splice(0, size));
              results.push(decoders[0].decode(chunk, { stream: true }));
              joined += decoders[1].write(chunk);
              chunk.fill(0);
            }
            results.push(decoders[0].decode(Buffer.from(rest)));
            joined += decoders[1].end(Buffer.from(rest));
          }
        } catch (error) {
          return [results, error.code];
        }
        return [results, joined];
      },
      4000,
    );
  });

  it('serve TextDecoder for a whole text in another encoding', () => {
    const bytes = fc.oneof(
      anyBytes,
      anyText.map((text) => [...Buffer.from(`\ufeff${text}`, 'utf16le')]),
    );
    const label = fc.constantFrom('utf-16le', 'UTF-16LE', 'utf-16be', 'latin1', 'ascii', 'koi8-r', 'utf-9');
    agrees([bytes, label, fc.boolean(), fc.boolean()], (bytes, label, fatal, ignoreBOM) => {
      const decoder = new TextDecoder(label, { fatal, ignoreBOM });
      return [decoder.encoding, decoder.decode(Buffer.from(bytes))];
    });
  });

  it('serve atob and btoa', () => {
    agrees([input], (text) => atob(text));
    agrees([anyText], (text) => btoa(text));
  });

  it('stay within a buffer whose length lies', () => {
    const source = `const bytes = Object.defineProperty(Buffer.alloc(4), 'length', { value: 1e6 });
      for (const use of [() => bytes.toString('hex'), () => bytes.write('x'.repeat(99))]) try { use() } catch (error) { print(error.name) }`;
    assert.equal(run('-e', source).stdout, 'RangeError\nRangeError\n');
  });

  it('do not call the host for regular input', () => {
    const { host } = callsPerTurn((i) => {
      const bytes = Buffer.from(`é€😀 ${i}`);
      for (const name of ['utf8', 'utf16le', 'latin1', 'ascii', 'base64', 'base64url', 'hex']) {
        const text = bytes.toString(name);
        Buffer.alloc(Buffer.byteLength(text, name)).write(text, name);
        Buffer.from(text, name);
      }
      const decoder = new TextDecoder('utf8', { fatal: true });
      decoder.decode(bytes.subarray(0, 3), { stream: true });
      new TextEncoder().encodeInto(decoder.decode(bytes.subarray(3)), bytes);
      for (const label of ['utf-16le', 'latin1']) new TextDecoder(label).decode(Buffer.from('text'));
      atob(btoa(`é${i}`));
    });
    assert.deepEqual(host, {});
  });

  it('leave long base64 to the host', () =>
    assert.deepEqual(callsPerTurn(() => Buffer.alloc(5000).toString('base64')).host, { decodeBytes: 1 }));

  it('leave malformed and irregular input to the host', () => {
    const { host } = callsPerTurn(() => [
      Buffer.of(0xff).toString(),
      Buffer.from('QU JD', 'base64'),
      new TextDecoder().decode(Buffer.of(0xc2)),
    ]);
    assert.deepEqual(host, { decodeBytes: 1, encodeText: 1, decodeWebText: 1 });
  });
});
