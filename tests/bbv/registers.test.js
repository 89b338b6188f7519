'use strict';
const assert = require('node:assert/strict');
const { CodeSpace } = require('../../src/bbv/backend/x64/code-space');
const { Registers } = require('../../src/bbv/backend/x64/registers');
const { Context, Value } = require('../../src/bbv/context');
const { Chunk, MovingCursor } = require('../../src/bbv/functions');
const { CODE_SIZE, Types } = require('../../src/runtime');

describe('an operand that dies at its instruction', () => {
  let registers, context, operand, result;

  beforeEach(() => {
    const memory = new ArrayBuffer(CODE_SIZE);
    const views = { code: new Uint8Array(memory), codeData: new DataView(memory), codeWords: new Int32Array(memory) };
    const code = new CodeSpace(views, false, {});
    const cursor = new MovingCursor(undefined, {}, {});
    const spot = { frame: { base: 0, root: { chunk: {} } }, block: { instructions: [{ dead: [0] }] }, index: 0 };
    [context, operand, result] = [new Context(), new Value(Types.Int32), new Value(Types.Int32)];
    registers = new Registers(code, cursor);
    code.open(new Chunk(false));
    cursor.begin(spot, context);
    context.bind(0, operand);
    registers.assign(operand);
  });

  it('gives its register to the result, and cannot be read after', () => {
    const { register } = operand;
    assert.equal(registers.assignReusing(result, operand), register);
    for (const read of ['boxed', 'payloadOperand']) {
      assert.throws(() => registers[read](operand), /used-up value/);
    }
  });

  it('can be read again if it was kept', () => {
    const { register } = operand;
    context.keeping([operand], () => assert.notEqual(registers.assignReusing(result, operand), register));
    assert.equal(registers.load(operand), register);
  });
});
