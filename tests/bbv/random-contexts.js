'use strict';
// Random contexts, and what it means for one to fit another, said without the compiler's help.
const fc = require('fast-check');
const { GENERAL_REGISTERS, FLOAT_REGISTERS } = require('../../src/bbv/backend/x64/conventions');
const { Context, MAX_INT32, MIN_INT32, Value } = require('../../src/bbv/context');
const { Tag, Types } = require('../../src/runtime/tags');

const check = (numRuns, ...arguments_) => fc.assert(fc.property(...arguments_), { seed: 1, numRuns });

// Few choices of each, so that contexts often agree. The references above 2^31 need an unsigned word.
const references = fc.constantFrom(0x1000, 0x2000, 0x9000_0008);
const optionalReferences = fc.oneof(fc.constant(0), references);
const integers = fc.constantFrom(MIN_INT32, -1, 0, 1, 100, MAX_INT32 - 1, MAX_INT32);
const constantOf = (tag, payloads) => fc.record({ constant: fc.record({ tag: fc.constant(tag), payload: payloads }) });

const facts = fc.oneof(
  fc.record({
    types: fc.constantFrom(
      ...[Types.Float64, Types.String, Types.Boolean, Types.Undefined, Types.Number, Types.Nullish],
      ...[Types.Object | Types.Null, Types.Number | Types.String, Types.Any],
    ),
  }),
  fc
    .tuple(integers, integers)
    .map(([a, b]) => ({ types: Types.Int32, low: Math.min(a, b), high: Math.max(a, b), isCounter: a < b })),
  fc.record({ types: fc.constant(Types.Object), shape: optionalReferences, info: optionalReferences }),
  fc.oneof(
    constantOf(Tag.Int32, integers),
    constantOf(Tag.Float64, fc.constantFrom(0, -0, 0.1, NaN, -Infinity)),
    constantOf(Tag.String, references),
    fc.record({ constant: references.map((payload) => ({ tag: Tag.Object, payload })), shape: optionalReferences }),
  ),
);

/** One name: the value of an earlier one, or a new value and where it would like to be. */
const names = fc.record({
  facts,
  aliasOf: fc.option(fc.nat(), { freq: 2, nil: undefined }).map((n) => (n % 3 === 0 ? n : undefined)),
  register: fc.nat(),
  slot: fc.nat(20),
  home: fc.constantFrom('register', 'register', 'slot', 'both'),
});

/** Plain descriptions of contexts that all have the same names, as those at one place do. */
const descriptions = (count, maxNames) =>
  fc
    .integer({ min: 1, max: maxNames })
    .chain((length) => fc.array(fc.array(names, { minLength: length, maxLength: length }), count));

function valueOf({ constant, types, ...rest }) {
  return Object.assign(constant === undefined ? new Value(types) : Value.of(constant), rest);
}

function settle(context, value, { register, slot, home }) {
  if (value.constant) return;
  const bank = value.types === Types.Float64 ? FLOAT_REGISTERS : GENERAL_REGISTERS;
  const free = bank.filter((each) => context.owners[each] === undefined);
  if (home !== 'slot' && free.length > 0) context.place(value, free[register % free.length]);
  if (home === 'register' && value.hasHome) return;
  context.occupy(value, context.slotOwners[slot] === undefined ? slot : context.freeSlotIndex());
  context.frameSlots = Math.max(context.frameSlots, Context.frameSizeFor(context.slotOwners.length));
}

function contextOf(description) {
  const context = new Context();
  description.forEach((each, name) => {
    const isAlias = name > 0 && each.aliasOf !== undefined;
    const value = isAlias ? context.names[each.aliasOf % name] : valueOf(each.facts);
    if (!isAlias) settle(context, value, each);
    context.bind(name, value);
  });
  return context;
}

/** Whether all that `wanted` claims is true of `value`. Outside the library, an int32 may become a double on the way. */
function implies(value, wanted, mayConvert) {
  if (wanted.constant) {
    const { tag, payload } = value.constant ?? {};
    if (tag !== wanted.constant.tag || !Object.is(payload, wanted.constant.payload)) return false;
  }
  if (mayConvert && value.types === Types.Int32 && wanted.types === Types.Float64) return true;
  return (
    (value.types | wanted.types) === wanted.types &&
    (value.types !== Types.Int32 || (value.low >= wanted.low && value.high <= wanted.high)) &&
    [0, value.shape].includes(wanted.shape) &&
    [0, value.info].includes(wanted.info)
  );
}

function fits(context, version, mayConvert = false) {
  return version.names.every((wanted, name) => {
    const value = context.names[name];
    const keepsSharing = wanted.constant !== undefined || context.names[version.names.indexOf(wanted)] === value;
    return keepsSharing && implies(value, wanted, mayConvert);
  });
}

module.exports = { check, contextOf, descriptions, facts, fits, valueOf };
