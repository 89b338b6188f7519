'use strict';
// The moves run on the processor, between registers and slots that the test fills and reads.
const assert = require('node:assert/strict');
const fc = require('fast-check');
const { Reg } = require('../../src/asm');
const { CodeSpace } = require('../../src/bbv/backend/x64/code-space');
const { bankOf } = require('../../src/bbv/backend/x64/conventions');
const { Registers } = require('../../src/bbv/backend/x64/registers');
const { Transfer } = require('../../src/bbv/backend/x64/transfer');
const { FIRST_XMM, NOWHERE, Value } = require('../../src/bbv/context');
const { Chunk } = require('../../src/bbv/functions');
const { State, Stop, Tag, TAG_BASE, Types } = require('../../src/runtime');
const { EXIT, useMachines } = require('../runtime/guest-code');
const { check } = require('./random-contexts');

const SLOTS = 16;
const ALL_SLOTS = Array.from({ length: SLOTS }, (_, slot) => slot);
const GARBAGE = 0xdead_beefn << 32n;

const bitsOf = (double) => new BigUint64Array(Float64Array.of(double).buffer)[0];
const bare = ({ tag, payload }) => (tag === Tag.Float64 ? bitsOf(payload) : BigInt(payload >>> 0));
const boxed = (content) =>
  content.tag === Tag.Float64 ? bare(content) : (BigInt((TAG_BASE + content.tag) >>> 0) << 32n) | bare(content);

const contents = fc.oneof(
  fc.record({ tag: fc.constant(Tag.Int32), payload: fc.integer() }),
  fc.record({ tag: fc.constant(Tag.Float64), payload: fc.double({ noNaN: true }) }),
  fc.record({ tag: fc.constantFrom(Tag.String, Tag.Object), payload: fc.integer({ min: 0, max: 2 ** 32 - 1 }) }),
);

/** With a low `reach`, places are taken from the first few that are free, so that the moves form cycles. */
const places = (reach) => fc.record({ isSlot: fc.boolean(), index: fc.nat(reach) });
const scenes = fc.constantFrom(1, 3, 20).chain((reach) =>
  fc.array(
    fc.record({
      content: contents,
      form: fc.constantFrom('bare', 'bare', 'boxed', 'constant'),
      from: places(reach),
      to: fc.array(fc.record({ place: places(reach), form: fc.constantFrom('same', 'same', 'boxed', 'double') }), {
        minLength: 1,
        maxLength: 2,
      }),
    }),
    { minLength: 1, maxLength: 14, size: 'max' },
  ),
);

/** Gives a function that hands out each register and slot once, and nothing when they are gone. */
function newAllotment() {
  const taken = new Set();
  return ({ isSlot, index }, types) => {
    const kind = isSlot ? 'slot' : 'register';
    const free = (isSlot ? ALL_SLOTS : bankOf(types)).filter((number) => !taken.has(kind + number));
    if (free.length === 0) return undefined;
    const number = free[index % free.length];
    taken.add(kind + number);
    return { register: NOWHERE, slot: NOWHERE, [kind]: number };
  };
}

function typesAfter(form, { types }) {
  if (form === 'boxed') return Types.Any;
  return form === 'double' && types === Types.Int32 ? Types.Float64 : types;
}

describe('a parallel move', () => {
  const start = useMachines();

  it('puts every value in its place, in the form that is wanted there', () => {
    const machine = start();
    const state = new DataView(machine.heap.u8.buffer, machine.heap.u8.byteOffset);
    const frameBase = machine.stackTop - 64;
    const locate = ({ register, slot }) => {
      if (register === NOWHERE) return [machine.stack, frameBase - machine.stackBottom - 8 * (slot + 1)];
      const isFloat = register >= FIRST_XMM;
      return [
        state,
        isFloat ? State.floatRegisters + 8 * (register - FIRST_XMM) : State.generalRegisters + 8 * register,
      ];
    };
    const write = ([view, offset], bits) => view.setBigUint64(offset, bits, true);
    const read = ([view, offset]) => view.getBigUint64(offset, true);
    /** A bare payload fills only the low half of a slot. */
    const isHalf = ({ slot }, types) => slot !== NOWHERE && types !== Types.Any && types !== Types.Float64;

    const code = new CodeSpace(machine, false, {});
    const transfer = new Transfer(code, new Registers(code, undefined));
    let cycles = 0;
    const { breakCycle } = transfer;
    transfer.breakCycle = (blocked) => (cycles++, breakCycle.call(transfer, blocked));
    code.open(new Chunk(false));

    check(1500, scenes, (scene) => {
      const [source, destination] = [newAllotment(), newAllotment()];
      const expected = [];
      machine.writeAddress(State.resumeAddress, machine.codeAddress + code.inline.position);
      for (const { content, form, from, to } of scene) {
        const value =
          form === 'constant' ? Value.of(content) : new Value(form === 'bare' ? 1 << content.tag : Types.Any);
        if (!value.constant) {
          if (!Object.assign(value, source(from, value.types)).hasHome) continue;
          const bits = value.isBoxed ? boxed(content) : bare(content);
          write(locate(value), isHalf(value, value.types) ? bits | GARBAGE : bits);
        }
        for (const wish of to) {
          const types = typesAfter(wish.form, value);
          const place = destination(wish.place, types);
          if (place === undefined) continue;
          if (place.slot === NOWHERE) transfer.toRegister(value, place.register, types);
          else transfer.toSlot(value, place.slot, types);
          const bits =
            types === Types.Any ? boxed(content) : types === Types.Float64 ? bitsOf(content.payload) : bare(content);
          expected.push({ place, bits, width: isHalf(place, types) ? 32 : 64 });
        }
      }
      transfer.run();
      code.inline.reserve(EXIT.length);
      machine.code.set(EXIT, code.inline.position);
      code.inline.position += EXIT.length;
      machine.writeAddress(State.generalRegisters + 8 * Reg.rbp, frameBase);
      machine.writeAddress(State.generalRegisters + 8 * Reg.rsp, frameBase - 8 * SLOTS);
      assert.equal(machine.resume(), Stop.Exit);
      for (const { place, bits, width } of expected) assert.equal(BigInt.asUintN(width, read(locate(place))), bits);
    });
    assert.ok(cycles > 200, `only ${cycles} cycles`);
  });
});
