'use strict';
const assert = require('node:assert/strict');
const loadKeystone = require('@alexaltea/keystone-js');
const iced = require('iced-x86');
const { Assembler, BRANCH_SIZE, JUMP_SIZE } = require('../../src/asm');
const forms = require('./forms');
const { condition, hex } = require('./operands');

const formatter = new iced.Formatter(iced.FormatterSyntax.Intel);
formatter.showBranchSize = false;

/** Two encodings may both be right, so it is their disassembly that must agree. */
function disassemble(bytes) {
  const decoder = new iced.Decoder(64, bytes, iced.DecoderOptions.None);
  const lines = decoder.decodeAll().map((instruction) => {
    const text = formatter.format(instruction);
    instruction.free();
    return text;
  });
  decoder.free();
  return lines;
}

function emitted(emit, size = 64) {
  const assembler = new Assembler(new Uint8Array(size));
  emit(assembler);
  return disassemble(assembler.bytes.subarray(0, assembler.position));
}

/** Every combination of the operands that are not addresses, then each address beside a changing choice of the others. */
function casesOf(kinds) {
  const isAddress = ({ value }) => typeof value === 'object';
  const product = (lists) =>
    lists.reduce((cases, list) => cases.flatMap((start) => list.map((last) => [...start, last])), [[]]);
  const direct = product(kinds.map((kind) => kind.filter((operand) => !isAddress(operand))));
  const addresses = kinds.flat().filter(isAddress);
  const others = product(kinds.map((kind) => (kind.some(isAddress) ? [undefined] : kind)));
  const STRIDE = 7;
  const indirect = addresses.map((address, index) =>
    others[(index * STRIDE) % others.length].map((operand) => operand ?? address),
  );
  return [...direct, ...indirect];
}

describe('the assembler', () => {
  let keystone;

  function judged(text) {
    const result = keystone.asm(text);
    assert.ok(!result.failed, `Keystone refuses ${text}`);
    return result.mc;
  }

  before(async () => {
    const api = await loadKeystone();
    keystone = new api.Keystone(api.ARCH_X86, api.MODE_64);
    keystone.option(api.OPT_SYNTAX, api.OPT_SYNTAX_INTEL);
  });

  after(() => keystone.close());

  for (const [method, [pattern, ...kinds]] of Object.entries(forms)) {
    it(`encodes ${method} as Keystone does`, () => {
      const BATCH = 200;
      const cases = casesOf(kinds);
      for (let start = 0; start < cases.length; start += BATCH) {
        const batch = cases.slice(start, start + BATCH);
        const texts = batch.map((operands) => pattern.replace(/\$(\d)/g, (_, index) => operands[index].text));
        const emit = (assembler) =>
          batch.forEach((operands) => assembler[method](...operands.map(({ value }) => value)));
        assert.deepEqual(emitted(emit, BATCH * 32), disassemble(judged(texts.join('\n'))));
      }
    });
  }

  it('encodes jumps, branches and calls as Keystone does', () => {
    for (const target of [0, 5, 0x100, 0x3fffffff]) {
      const agrees = (text, emit) => assert.deepEqual(emitted(emit), disassemble(judged(`${text} ${hex(target)}`)));
      agrees('jmp', (assembler) => assembler.jump(target));
      agrees('call', (assembler) => assembler.call(target));
      for (const { value, text } of condition) agrees(`j${text}`, (assembler) => assembler.branch(value, target));
    }
  });

  it('patches what it has emitted', () => {
    const [{ value: first }, { value: second }] = condition;
    const patched = emitted((assembler) => {
      assembler.retarget(assembler.call(0), 0x200);
      assembler.nop(JUMP_SIZE);
      assembler.patchJump(assembler.position - JUMP_SIZE, 0);
      assembler.patchBranch(assembler.branch(first, 0) - BRANCH_SIZE, second, 0x300);
    });
    const direct = emitted((assembler) => {
      assembler.call(0x200);
      assembler.jump(0);
      assembler.branch(second, 0x300);
    });
    assert.deepEqual(patched, direct);
  });

  it('pads with no-ops of any length', () => {
    for (let size = 0; size <= 20; size++) {
      const lines = emitted((assembler) => {
        assembler.nop(size);
        assert.equal(assembler.position, size);
      });
      for (const line of lines) assert.match(line, /^(nop|xchg ax,ax)/);
    }
  });

  it('refuses to write past its buffer', () => {
    assert.throws(() => emitted((assembler) => assembler.nop(100)), /full/);
  });

  it('has no method that these tests leave out', () => {
    const testedAbove = ['jump', 'branch', 'call', 'nop', 'retarget', 'patchJump', 'patchBranch'];
    const known = [...Object.keys(forms), ...testedAbove, 'constructor', 'noteFlags', 'scalar', 'withImmediate'];
    assert.deepEqual(Object.getOwnPropertyNames(Assembler.prototype).sort(), known.sort());
  });
});
