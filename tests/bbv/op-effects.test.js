'use strict';
// Holds the op table against what the generators ask of the back end, on real programs and all the library that they reach.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { runCommandLine, TextOutput } = require('../../bin/bundle').loadBundle().exports;
const { hang } = require('../../src/bbv/exits');
const { Effect, OPS } = require('../../src/ir/ops');

const PROGRAMS = path.join(__dirname, '../programs/versioning');

/** An op that asks for one of these low-level ops must declare one of these effects. */
const NEEDS = [
  ['memory', 'load', Effect.Reads],
  ['tests', 'holdsWord isBelowWord holdsTag', Effect.Reads],
  ['memory', 'store storeByHalves storeShape markCards', Effect.Writes | Effect.Allocates],
  ['memory', 'allocate allocateOfKind', Effect.Allocates],
  ['calls', 'callEntry callValue callWithMany resume callHost', Effect.Calls],
  ['calls', 'callNative', Effect.Writes | Effect.Allocates],
  ['frames', 'loadArgument', Effect.ReadsArguments],
  ['frames', 'throw', Effect.Throws],
  ['frames', 'suspend', Effect.Suspends],
];

/** Reports each pair of an op and a low-level op that it asked for. */
function spyOn({ backend, cursor, hooks }, report) {
  let op;
  const forget = () => (op = undefined);
  hang(hooks, { onInstruction: () => (op = OPS[cursor.instruction.op]), onRoundEnd: forget, beforeMeeting: forget });
  for (const [family, names, effects] of NEEDS) {
    for (const name of names.split(' ')) {
      const emit = backend[family][name];
      backend[family][name] = function (...operands) {
        if (op !== undefined) report(op, `${family}.${name}`, effects);
        return emit.apply(this, operands);
      };
    }
  }
}

describe("the op table's effects", () => {
  it('cover all that each generator emits', () => {
    const asked = new Set();
    const undeclared = new Set();
    const report = (op, name, effects) => {
      asked.add(name);
      if ((op.effects & effects) === 0) undeclared.add(`${op.name} asks for ${name}`);
    };
    const watch = (guest, run) => (spyOn(guest.compiler.jit.core, report), run());
    // Allocating a virtual cell is not the doing of the op that needs it.
    const flags =
      '--compiler node --fresh-library --disable virtual-objects --disable virtual-bigints --disable cold-code'.split(
        ' ',
      );
    for (const name of fs.readdirSync(PROGRAMS, { recursive: true }).filter((each) => each.endsWith('.js'))) {
      const outputs = { stdout: new TextOutput(), stderr: new TextOutput() };
      assert.equal(runCommandLine([...flags, path.join(PROGRAMS, name)], outputs, 0, { watch }), 0, name);
    }
    assert.deepEqual([...undeclared], []);
    const listed = NEEDS.flatMap(([family, names]) => names.split(' ').map((name) => `${family}.${name}`));
    assert.deepEqual([...asked].sort(), listed.sort());
  });
});
