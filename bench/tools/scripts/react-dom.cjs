'use strict';
const { PassThrough } = require('node:stream');
const { createContext, createElement: h, lazy, Suspense, useContext, useMemo } = require('react');
const { renderToPipeableStream, renderToString } = require('react-dom/server');

const Currency = createContext('£');

function Row({ id }) {
  const cents = useMemo(() => id * 731 - 9000, [id]);
  const style = { fontWeight: cents < 0 ? 700 : 400 };
  return h('tr', null, h('td', null, `<${id}>`), h('td', { style }, useContext(Currency), cents / 100));
}

const Table = ({ count }) =>
  h(
    'table',
    null,
    h(
      'tbody',
      null,
      Array.from({ length: count }, (_, id) => h(Row, { id, key: id })),
    ),
  );

console.log(renderToString(h(Currency.Provider, { value: '€' }, h(Table, { count: 300 }))));

const output = new PassThrough();
output.pipe(process.stdout);
const Late = lazy(() => new Promise((resolve) => setTimeout(resolve, 1, { default: Table })));
const stream = renderToPipeableStream(h('main', null, h(Suspense, { fallback: '…' }, h(Late, { count: 3 }))), {
  onAllReady: () => stream.pipe(output),
});
