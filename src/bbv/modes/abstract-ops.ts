/** What the flow analysis knows of each op: its result, and what each outcome of a test shows of its operands. */
import type { Constant, Instruction, IrFunction } from '../../ir/ir';
import { Op, OPS, type OpName } from '../../ir/ops';
import { FIELDS, NATIVE_NAMES, NATIVES, Types, Unit } from '../../runtime/view';
import { NATIVE_TYPES } from '../backend';
import { ConstantTable, Estimate, estimateOf } from './estimates';

/** The sets that an op's first operands must be in, or undefined for an outcome that it cannot have. */
type Requirement = readonly Estimate[] | undefined;

const NOTHING: Requirement = [];

const FIXED_RESULTS: Partial<Record<OpName, Types>> = {
  argumentCount: Types.Int32,
  typesOf: Types.Int32,
  payloadOf: Types.Int32,
  knownPresence: Types.Int32,
  uniformTypes: Types.Int32,
  siteTypes: Types.Int32,
  highBitsF64: Types.Int32,
  tryOperateOnBigInts: Types.BigInt,
  tryTruncateBigInt: Types.BigInt,
  tryBigIntOfInt32: Types.BigInt,
  tryBigIntOfWords: Types.BigInt,
  tryBigIntToNumber: Types.Number,
  widenedElement: Types.Float64,
  newFrame: Types.Cell,
  allocateValues: Types.Cell,
  allocationSite: Types.Cell,
};

const FIELD_TYPES = { value: Types.Any, cell: Types.Cell, string: Types.String };

/** The host services that operators can reach. They have no IR to read a result from. */
const SERVICE_RESULTS = new Map([
  ['operateOnBigInts', Types.BigInt],
  ['formatBigInt', Types.String],
  ['roundBigInt', Types.Number],
]);

function typesOfService(name: Constant): Types {
  return (name.kind === 'string' ? SERVICE_RESULTS.get(name.value) : undefined) ?? Types.Any;
}

function typesOfUnit(unit: Unit | undefined): Types {
  if (unit === undefined || unit === Unit.Value) return Types.Any;
  return unit === Unit.Ref ? Types.Cell : unit === Unit.F32 || unit === Unit.F64 ? Types.Float64 : Types.Int32;
}

/** For tests whose operands are both int32 constants. */
const COMPARISONS: Partial<Record<OpName, (x: number, y: number) => boolean>> = {
  equalI32: (x, y) => x === y,
  lessI32: (x, y) => x < y,
  lessOrEqualI32: (x, y) => x <= y,
};

export class AbstractOps {
  readonly constants = new ConstantTable();

  /** `mayWiden` says whether an operator that has overflowed goes on giving doubles. */
  constructor(private readonly mayWiden: boolean) {}

  /** An op that is not listed may give anything. */
  result(ir: IrFunction, { op, immediate }: Instruction, inputs: readonly Estimate[]): Estimate {
    if (op === Op.widened) return inputs[0];
    if (op === Op.retag) return estimateOf(this.integer(inputs[1]) ?? Types.Any);
    if (op === Op.allocate) return estimateOf(this.integer(inputs[2]) ?? Types.Any);
    if (op === Op.load) return estimateOf(typesOfUnit(this.integer(inputs[0])));
    if (op === Op.callNative) return estimateOf(NATIVE_TYPES[NATIVES[NATIVE_NAMES[immediate]][0]]);
    if (op === Op.callHost) return estimateOf(typesOfService(ir.constants[immediate]));
    if (op === Op.loadField)
      return estimateOf(FIELD_TYPES[FIELDS[immediate].type as keyof typeof FIELD_TYPES] ?? Types.Int32);
    // Arithmetic is named for the type that it gives.
    const { name } = OPS[op];
    const named = name.endsWith('I32') ? Types.Int32 : name.endsWith('F64') ? Types.Float64 : Types.Any;
    return estimateOf(FIXED_RESULTS[name] ?? named);
  }

  /** What it takes for a test to have this outcome, or for an attempt to succeed or fail. */
  requirement({ op }: Instruction, inputs: readonly Estimate[], taken: boolean): Requirement {
    const [first, second] = inputs;
    const known = this.knownOutcome(op, first, second);
    if (known !== undefined) return known === taken ? NOTHING : undefined;
    if (op === Op.isTrue) return [taken ? ~Estimate.False : ~Estimate.True];
    const tested = op === Op.isHole ? Types.Hole : op === Op.hasType ? this.integer(second) : undefined;
    if (tested !== undefined) return [taken ? estimateOf(tested) : ~estimateOf(tested)];
    if (!taken) return op === Op.tryAddI32 ? this.overflowRequirement(first, second) : NOTHING;
    if (op === Op.tryOperateOnBigInts) return [estimateOf(Types.BigInt), estimateOf(Types.BigInt)];
    if (op === Op.isKnownType) return [estimateOf(this.integer(second) ?? Types.Any)];
    if (op === Op.identical) return [second, first];
    return op === Op.lessI32 ? [~Estimate.MaxInt32] : NOTHING;
  }

  private knownOutcome(op: Op, first: Estimate, second: Estimate): boolean | undefined {
    if (op === Op.hasWidened) return this.mayWiden ? undefined : knownTruth(first);
    const [x, y] = [this.constants.valueOf(first), this.constants.valueOf(second)];
    if (x === undefined || typeof x !== typeof y) return undefined;
    // String constants are interned.
    if (op === Op.samePayload) return x === y;
    return typeof x === 'number' ? COMPARISONS[OPS[op].name]?.(x, y as number) : undefined;
  }

  private overflowRequirement(x: Estimate, y: Estimate): Requirement {
    // The library may also pass a double that holds an integer.
    if (this.integer(y) === 1) return [~Estimate.LesserInt32];
    return this.integer(x) === 1 ? [x, ~Estimate.LesserInt32] : NOTHING;
  }

  private integer(estimate: Estimate): number | undefined {
    const value = this.constants.valueOf(estimate);
    return typeof value === 'number' ? value : undefined;
  }
}

function knownTruth(estimate: Estimate): boolean | undefined {
  return estimate === Estimate.True ? true : estimate === Estimate.False ? false : undefined;
}
