'use strict';
const assert = require('node:assert/strict');
const fc = require('fast-check');
const { useDifferential } = require('../support/differential');
const { anyText, textOf } = require('./samples');

const oneOf = (...pieces) => fc.constantFrom(...pieces);
const noise = textOf([...'ab/\\.:@?#[]% \té€', '..', '//', '%2e', '%zz', '😀', '\ud800', '\0'], 5);
const host = oneOf(
  'example.test',
  'EXAMPLE.test',
  'bücher.test',
  '[2001:db8::1]',
  '192.0.2.1',
  '0xc0.0.2.1',
  '',
  'a b',
);
const url = fc
  .tuple(
    oneOf('https:', 'http:', 'ws:', 'ftp:', 'file:', 'web+x:', 'data:', 'blob:https:', 'blob:ws:', ' HTTP:', ''),
    oneOf('//', '//', '//', '/', '', '/.//'),
    oneOf('', '', 'user@', 'user:pass@', ':pass@', 'a:b:c@d@', '@'),
    host,
    oneOf('', '', ':', ':80', ':443', ':0', ':8080', ':99999'),
    fc.oneof(oneOf('', '/', '/a/../b', '/c:/d', '/a@b:c'), noise),
    oneOf('', '?', '?a=1&b=é', '?a?b/c@d'),
    oneOf('', '#', '#top', '#a?b#c'),
  )
  .map((parts) => parts.join(''));
const setter = oneOf(
  'href',
  'protocol',
  'username',
  'password',
  'host',
  'hostname',
  'port',
  'pathname',
  'search',
  'hash',
);
const query = textOf([...'ab=&+? é*~!', '%20', '%C3', '%A9', '%e2%82%ac', '%', '%zz', '%26', '😀', '\ud800'], 12);

describe('URLs', () => {
  const { agrees, callsPerTurn } = useDifferential();

  it("have Node's parts", () =>
    agrees(
      [fc.oneof(url, url, noise), fc.option(url, { freq: 2 })],
      (input, base) => {
        const url = new URL(input, base ?? undefined);
        const { href, origin, protocol, username, password, host, hostname, port, pathname, search, hash } = url;
        return [href, origin, protocol, username, password, host, hostname, port, pathname, search, hash];
      },
      8000,
    ));

  it("change as Node's do", () => {
    const value = fc.oneof(noise, host, url, oneOf('', 'http', 'file', 'web+y', '80', '8080x', 'other.test:81'));
    agrees(
      [url, setter, value],
      (input, part, value) => {
        const url = new URL(input);
        const parameters = url.searchParams;
        // Node empties the query first, against the standard, and so trims an opaque path.
        if (!url.pathname.endsWith(' ')) parameters.append('k', 'v w');
        url[part] = value;
        const { href, origin, protocol, username, password, host, hostname, port, pathname, search, hash } = url;
        return [
          href,
          origin,
          protocol,
          username,
          password,
          host,
          hostname,
          port,
          pathname,
          search,
          hash,
          [...parameters],
        ];
      },
      8000,
    );
  });

  it("have Node's parameters", () => {
    const isAscii = (text) => /^[\0-\x7f]*$/.test(text);
    // Node mangles what is beyond ASCII in a field that also has a malformed escape, against the standard.
    const fields = query.filter((text) => isAscii(text) || !text.includes('%'));
    agrees([fields], (text) => [[...new URLSearchParams(text)], `${new URLSearchParams(text)}`], 3000);
    agrees([fc.array(fc.tuple(anyText, anyText), { maxLength: 3 })], (pairs) =>
      [pairs, Object.fromEntries(pairs)].map((source) => `${new URLSearchParams(source)}`),
    );
  });

  const turn = (i) => {
    const url = new URL(`../é/${i}?a=%C3%A9+b#top`, 'https://bücher.test/x/y');
    url.searchParams.set('q', `a b/é${url.searchParams.get('a')}`);
    url.port = '8080';
    return [url.origin, URL.canParse('no scheme')];
  };

  it('call Ada without the host', () => {
    const { host, native } = callsPerTurn(turn);
    assert.deepEqual([host, native.rewriteUrl], [{}, 4]);
  });

  it('ask the host where Ada is not linked', () =>
    assert.deepEqual(callsPerTurn(turn, { LAZULI_NO_LINKING: '1' }).host, { parseUrl: 2, changeUrl: 2 }));
});
