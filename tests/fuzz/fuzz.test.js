const assert = require('node:assert');
const { Fuzzer, formatCase } = require('../../tools/fuzz/fuzz');
const { deleteLines } = require('../../tools/fuzz/reduce');

const SEEDS = 40;

describe('the differential fuzzer', () => {
  it('makes the same case from the same seed', () => {
    assert.deepStrictEqual(new Fuzzer().generate(1), new Fuzzer().generate(1));
    assert.notStrictEqual(new Fuzzer().generate(1).source, new Fuzzer().generate(2).source);
  });

  it('deletes the lines and blocks that a failure does not need', () => {
    const source = 'a;\nif (x) {\nb;\nfault;\n}\nwhile (y) {\nc;\n}\n';
    assert.strictEqual(
      deleteLines(source, (text) => text.includes('fault')),
      'fault;\n',
    );
  });

  it(`finds that Node agrees on seeds 1 to ${SEEDS}`, function () {
    this.timeout(300_000);
    const fuzzer = new Fuzzer();
    let agreed = 0;
    for (let seed = 1; seed <= SEEDS; seed++) {
      const verdict = fuzzer.run(seed);
      if (typeof verdict !== 'string') assert.fail(formatCase(seed, verdict));
      if (verdict === 'agreed') agreed++;
    }
    assert.ok(agreed > SEEDS / 2, `only ${agreed} programs ran`);
  });
});
