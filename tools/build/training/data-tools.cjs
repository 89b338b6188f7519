// Dates, compression, differences and graphs: minified code, arithmetic and loops that grow hot.
const { graphlib, layout } = require('@dagrejs/dagre');
const dayjs = require('dayjs');
const { createPatch, diffWords } = require('diff');
const { deflateSync, inflateSync } = require('fflate/browser');
const flatted = require('flatted');
const he = require('he');
const picomatch = require('picomatch');
const { h, cloneElement } = require('preact');

const lines = Array.from({ length: 120 }, (_, day) => dayjs('2020-01-31').add(day, 'week').format('dddd D MMMM YYYY'));
const text = lines.join('\n');
const bytes = Uint8Array.from(text.repeat(8), (letter) => letter.charCodeAt(0));
const graph = new graphlib.Graph().setGraph({}).setDefaultEdgeLabel(() => ({}));
for (let node = 1; node < 14; node++) graph.setNode(`n${node}`, { width: 20 + node, height: 10.5 });
for (let node = 2; node < 14; node++) graph.setEdge(`n${node >> 1}`, `n${node}`);
layout(graph);

console.log(inflateSync(deflateSync(bytes)).length, graph.graph().width);
console.log(createPatch('dates', text, text.replaceAll('May', 'Mai')).length, diffWords(lines[0], lines[9]).length);
console.log(
  flatted.parse(flatted.stringify({ lines, tree: cloneElement(h('p', { id: 1 }, 'a'), { id: 2 }) })).lines.length,
);
console.log(he.decode(he.encode('<b>café & crème</b>')), lines.filter(picomatch('{Fri,Mon}*@(May|June) 202?')).length);
