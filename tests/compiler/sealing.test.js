'use strict';
// Training decides only how fast sealed code is. With none, nearly all that runs is generic, and many bets are lost.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { builtAssets } = require('../../src/engine/assets');
const { hostedCompiler } = require('../../src/engine/hosted-compiler');
const { sealedCompiler } = require('../../src/engine/sealed-compiler');
const { SealedFile } = require('../../src/runtime');
const { TextOutput } = require('../../src/shell/output');
const { Shell } = require('../../src/shell/shell');
const { readSource } = require('../../src/shell/sources');
const { makeCompilerImage } = require('../../tools/build/compiler-image');
const { hashOfGuest } = require('../../tools/hashes/hash');
const { useScratchFolder } = require('../support/lazuli');

const PROGRAMS = path.join(__dirname, '../programs');

function runWith(compiler, source, engine = {}) {
  const output = new TextOutput();
  const observer = { wantsListings: true };
  const shell = new Shell({
    engine: { seed: 1, ...engine },
    profile: 'shell',
    stdout: output,
    stderr: output,
    observer,
    compiler,
  });
  try {
    shell.run(() => (shell.runSource(source, false), shell.finish()));
    return { output: output.text, hash: hashOfGuest(shell.guest), lostBets: shell.guest.link.machine.lostBets?.() };
  } finally {
    shell.dispose();
  }
}

describe('a compiler that was sealed after one tiny program', () => {
  const scratch = useScratchFolder();
  let untrained;
  let lostBets = 0;

  before(function () {
    this.timeout(300_000);
    const train = (compiler) =>
      runWith((...parts) => Object.assign(compiler(...parts), { machine: {} }), { name: 'one.js', text: 'print(1)' });
    const file = scratch(
      'compiler.image',
      makeCompilerImage(train, () => {}),
    );
    untrained = sealedCompiler(SealedFile.open(file, builtAssets.compilerStamp), 1000);
  });

  const engines = [{}, { preset: 'thesis', stats: true }, { verify: true, hotAfter: 20 }];
  const folders = ['versioning', 'syntax', 'classes', 'eval', 'async'];
  const names = folders.flatMap((folder) =>
    fs.readdirSync(path.join(PROGRAMS, folder)).map((name) => `${folder}/${name}`),
  );
  names
    .filter((name, index) => name.endsWith('.js') && index % 2 === 0)
    .forEach((name, index) => {
      it(`compiles ${name} as the one on Node does`, () => {
        const [sealed, hosted] = [untrained, hostedCompiler].map((compiler) =>
          runWith(compiler, readSource(path.join(PROGRAMS, name)), engines[index % engines.length]),
        );
        assert.deepEqual([sealed.output, sealed.hash], [hosted.output, hosted.hash]);
        lostBets += sealed.lostBets;
      });
    });

  it('has lost bets on the way', () => assert.ok(lostBets > 0));

  it('unwinds from the end of its stack', () => {
    const text = `try { eval('['.repeat(1e6)); } catch (error) { print(error.name, eval('6 * 7')); }`;
    assert.equal(runWith(untrained, { name: 'deep.js', text }).output, 'SyntaxError 42\n');
  });
});
