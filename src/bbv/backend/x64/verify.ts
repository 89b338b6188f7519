/** With `verify`: code at each version's entry that compares what its context claims with the real values. */
import { Alu, Condition, type RegOrAddress } from '../../../asm';
import { Kind, NO_REF, Offset, Tag, Types } from '../../../runtime/view';
import { MAX_INT32, MIN_INT32, NOWHERE, PAYLOAD_BITS, type Value } from '../../context';
import { ExitKind } from '../exit-table';
import { homeOf, inCell } from './addresses';
import { SCRATCH, tagWord } from './conventions';
import { describeContext } from './describe';
import { Family } from './family';

/** Strings and cells are left out, because the library holds reference 0 under their tags. */
const KIND_OF_TYPE = new Map<Types, number>([
  [Types.Symbol, Kind.Symbol],
  [Types.BigInt, Kind.BigInt],
]);

/** It uses only the scratch register, so that the code around it is the same as without it. */
export class Verifier extends Family {
  checkContext(): void {
    const failure = this.emitFailure();
    for (const value of new Set(this.cursor.context.names)) {
      if (value === undefined || value.types === Types.Float64) continue;
      if (value.isBoxed) this.checkTag(value, value.types, failure);
      else this.checkPayload(value, failure);
    }
  }

  /** For a boxed value that is about to be narrowed without a test, after which its tag may be gone. */
  checkTypes(value: Value, types: Types): void {
    if ((value.types & ~types) !== 0) this.checkTag(value, types, this.emitFailure());
  }

  private emitFailure(): number {
    const { context, frame, block } = this.cursor;
    const description = `block ${block.id} of ${frame.fn.template.name || 'a function'}: ${describeContext(context)}`;
    return this.exits.emitOutlined({ kind: ExitKind.WrongFact, description });
  }

  private checkTag(value: Value, types: Types, failure: number): void {
    const { asm, code, registers } = this;
    asm.rorx64(SCRATCH, registers.boxed(value), PAYLOAD_BITS);
    for (let tag = Tag.Float64; tag <= Tag.Cell; tag++) {
      if ((types & (1 << tag)) !== 0) continue;
      asm.aluImm32(Alu.Cmp, SCRATCH, tagWord(tag));
      code.branch('verify', tag === Tag.Float64 ? Condition.BelowOrEqual : Condition.Equal, failure);
    }
  }

  private checkPayload(value: Value, failure: number): void {
    const { asm, code } = this;
    const demand = (operand: RegOrAddress, bound: number, failsIf: Condition): void => {
      asm.aluImm32(Alu.Cmp, operand, bound);
      code.branch('verify', failsIf, failure);
    };
    if (value.constant) asm.movImm32(SCRATCH, value.constant.payload);
    else if (value.register === NOWHERE) asm.mov32(SCRATCH, homeOf(value));
    else asm.mov64(SCRATCH, value.register);
    if (value.types === Types.Int32 && value.low !== MIN_INT32) demand(SCRATCH, value.low, Condition.Less);
    if (value.types === Types.Int32 && value.high !== MAX_INT32) demand(SCRATCH, value.high, Condition.Greater);
    if (value.types === Types.Boolean) demand(SCRATCH, 1, Condition.Above);
    if (value.knownShape !== NO_REF) demand(inCell(SCRATCH, Offset.shape), value.shape, Condition.NotEqual);
    if (value.info !== NO_REF) demand(inCell(SCRATCH, Offset.info), value.info, Condition.NotEqual);
    const kind = KIND_OF_TYPE.get(value.types);
    if (value.types === Types.Object || kind !== undefined) {
      asm.movzx8(SCRATCH, inCell(SCRATCH, Offset.kind));
      demand(SCRATCH, kind ?? Kind.Ordinary, kind === undefined ? Condition.Below : Condition.NotEqual);
    }
  }
}
