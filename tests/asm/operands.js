'use strict';
// Each kind of operand: every case of it, as the encoder takes it and as Keystone spells it.
const { at, indexed, Alu, Condition, FloatOp, Reg, Rounding, Shift } = require('../../src/asm');

const LOW_NAMES = ['ax', 'cx', 'dx', 'bx', 'sp', 'bp', 'si', 'di'];
const NUMBERS = Array.from({ length: 16 }, (_, number) => number);

/** Keystone reads a number without `0x` as hexadecimal too. */
const hex = (value) => (value < 0 ? `-0x${(-value).toString(16)}` : `0x${value.toString(16)}`);
const operand = (value, text) => ({ value, text });

function registers(spellLow, suffix) {
  return NUMBERS.map((number) => operand(number, number < 8 ? spellLow(LOW_NAMES[number]) : `r${number}${suffix}`));
}

const r8 = registers((name) => `${name.replace('x', '')}l`, 'b');
const r16 = registers((name) => name, 'w');
const r32 = registers((name) => `e${name}`, 'd');
const r64 = registers((name) => `r${name}`, '');
const xmm = NUMBERS.map((number) => operand(number, `xmm${number}`));

const DISPLACEMENTS = [0, 1, -1, 127, 128, -128, -129, 0x7fffffff, -0x80000000];
const offset = (displacement) => (displacement < 0 ? hex(displacement) : `+${hex(displacement)}`);

const plainAddresses = r64.flatMap((base) =>
  DISPLACEMENTS.map((displacement) => operand(at(base.value, displacement), `[${base.text}${offset(displacement)}]`)),
);
const indexedAddresses = r64.flatMap((base) =>
  r64
    .filter((index) => index.value !== Reg.rsp)
    .flatMap((index) =>
      [0, 1, 2, 3].map((shift) => {
        const displacement = DISPLACEMENTS[(index.value * 4 + shift) % DISPLACEMENTS.length];
        const text = `[${base.text}+${index.text}*${1 << shift}${offset(displacement)}]`;
        return operand(indexed(base.value, index.value, shift, displacement), text);
      }),
    ),
);
const address = [...plainAddresses, ...indexedAddresses];
const [m8, m16, m32, m64, m128] = ['byte', 'word', 'dword', 'qword', 'xmmword'].map((size) =>
  address.map(({ value, text }) => operand(value, `${size} ptr ${text}`)),
);

const immediates = (...values) => values.map((value) => operand(value, hex(value)));
const named = (table, texts) => Object.entries(texts).map(([name, text]) => operand(table[name], text));

module.exports = {
  hex,
  ...{ r8, r16, r32, r64, xmm, address, m8, m16, m32, m64, m128 },
  rm8: [...r8, ...m8],
  rm16: [...r16, ...m16],
  rm32: [...r32, ...m32],
  rm64: [...r64, ...m64],
  xm32: [...xmm, ...m32],
  xm64: [...xmm, ...m64],
  xm128: [...xmm, ...m128],
  imm8: immediates(0, 1, 127, 255),
  imm32: immediates(...DISPLACEMENTS),
  count: immediates(2, 7, 31),
  rounding: ['NearestEven', 'Down', 'Up', 'TowardZero'].map((name, mode) => operand(Rounding[name], hex(mode | 8))),
  alu: named(Alu, { Add: 'add', Or: 'or', And: 'and', Sub: 'sub', Xor: 'xor', Cmp: 'cmp' }),
  shift: named(Shift, { Left: 'shl', Right: 'shr', RightSigned: 'sar' }),
  floatOp: named(FloatOp, {
    Sqrt: 'sqrtsd',
    Add: 'addsd',
    Mul: 'mulsd',
    ToSingle: 'cvtsd2ss',
    Sub: 'subsd',
    Div: 'divsd',
  }),
  condition: named(Condition, {
    ...{ Overflow: 'o', NoOverflow: 'no', Below: 'b', AboveOrEqual: 'ae', Equal: 'e', NotEqual: 'ne' },
    ...{ BelowOrEqual: 'be', Above: 'a', Sign: 's', NoSign: 'ns', Parity: 'p', NoParity: 'np' },
    ...{ Less: 'l', GreaterOrEqual: 'ge', LessOrEqual: 'le', Greater: 'g' },
  }),
};
