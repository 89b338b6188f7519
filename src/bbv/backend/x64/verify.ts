/** With `verify`: code at each version's entry that compares what its context claims with the real values. */
import { Alu, Condition, indexed } from '../../../asm';
import { Kind, Offset } from '../../../runtime/layout';
import { Tag, Types } from '../../../runtime/tags';
import type { Compiler } from '../../compiler';
import { MAX_INT32, MIN_INT32, NOWHERE, type Value } from '../../context/value';
import { describeContext } from '../../observe/listing';
import { ExitKind } from '../exit-table';
import { HEAP, SCRATCH, slotAddress, tagWord } from './conventions';

/** Strings and cells are left out, because the library holds reference 0 under their tags. */
const KIND_OF_TYPE = new Map<Types, number>([
  [Types.Symbol, Kind.Symbol],
  [Types.BigInt, Kind.BigInt],
]);

/** Uses only the scratch register, so that the code around it is the same as without it. */
export function verifyContext(compiler: Compiler): void {
  const failure = emitFailure(compiler);
  for (const value of new Set(compiler.context.names)) {
    if (value === undefined || value.types === Types.Float64) continue;
    if (value.isBoxed) verifyTag(compiler, value, value.types, failure);
    else verifyPayload(compiler, value, failure);
  }
}

/** For a boxed value that is about to be narrowed without a test, after which its tag may be gone. */
export function verifyTypes(compiler: Compiler, value: Value, types: Types): void {
  if ((value.types & ~types) !== 0) verifyTag(compiler, value, types, emitFailure(compiler));
}

function emitFailure(compiler: Compiler): number {
  const { code, context, frame, block } = compiler;
  const failure = code.outlined.position;
  const description = `block ${block.id} of ${frame.fn.template.name || 'a function'}: ${describeContext(context)}`;
  compiler.emitExit(code.outlined, { kind: ExitKind.WrongFact, description });
  return failure;
}

function verifyTag({ asm, code, registers }: Compiler, value: Value, types: Types, failure: number): void {
  asm.rorx64(SCRATCH, registers.boxed(value), 32);
  for (let tag = Tag.Float64; tag <= Tag.Cell; tag++) {
    if ((types & (1 << tag)) !== 0) continue;
    asm.aluImm32(Alu.Cmp, SCRATCH, tagWord(tag));
    code.branch('verify', tag === Tag.Float64 ? Condition.BelowOrEqual : Condition.Equal, failure);
  }
}

function verifyPayload({ asm, code }: Compiler, value: Value, failure: number): void {
  const require = (operand: Parameters<typeof asm.aluImm32>[1], bound: number, failsIf: Condition): void => {
    asm.aluImm32(Alu.Cmp, operand, bound);
    code.branch('verify', failsIf, failure);
  };
  if (value.constant !== undefined) asm.movImm32(SCRATCH, value.constant.payload);
  else if (value.register === NOWHERE) asm.mov32(SCRATCH, slotAddress(value.slot));
  else asm.mov64(SCRATCH, value.register);
  if (value.types === Types.Int32 && value.low !== MIN_INT32) require(SCRATCH, value.low, Condition.Less);
  if (value.types === Types.Int32 && value.high !== MAX_INT32) require(SCRATCH, value.high, Condition.Greater);
  if (value.types === Types.Boolean) require(SCRATCH, 1, Condition.Above);
  if (value.knownShape !== 0) require(indexed(HEAP, SCRATCH, 0, Offset.shape), value.shape, Condition.NotEqual);
  if (value.info !== 0) require(indexed(HEAP, SCRATCH, 0, Offset.info), value.info, Condition.NotEqual);
  const kind = KIND_OF_TYPE.get(value.types);
  if (value.types === Types.Object || kind !== undefined) {
    asm.movzx8(SCRATCH, indexed(HEAP, SCRATCH, 0, Offset.kind));
    require(SCRATCH, kind ?? Kind.Ordinary, kind === undefined ? Condition.Below : Condition.NotEqual);
  }
}
