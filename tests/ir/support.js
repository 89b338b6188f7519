'use strict';
const fs = require('node:fs');
const path = require('node:path');
const { compileScript, decodeLibrary, EvalSite, printFunction, verifyFunction } = require('../../src/ir');

const library = decodeLibrary(fs.readFileSync(path.join(__dirname, '../../dist/library.bin')));

const compile = (text, name = 'test.js') => compileScript({ name, text }, library);

/** Lowers and verifies a function and all those inside it. */
function lowerAll(template) {
  const ir = template.lower();
  verifyFunction(ir);
  const inner = ir.constants.filter((constant) => constant.template && !(constant.template instanceof EvalSite));
  return [template, ...inner.flatMap((constant) => lowerAll(constant.template))];
}

/** The IR of the function named `f` in a script. */
const irOf = (text) =>
  lowerAll(compile(text))
    .find(({ name }) => name === 'f')
    .lower();

const listingOf = (text) => printFunction(irOf(text), library);

module.exports = { compile, irOf, library, listingOf, lowerAll };
