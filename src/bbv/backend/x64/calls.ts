/** Calls, as they are emitted at once. A call preserves no register, so every live value is spilled first. */
import { Reg } from '../../../asm';
import { NATIVES, type NativeName, type NativeType } from '../../../runtime/view';
import { FIRST_XMM, type Value } from '../../context';
import type { Entry, Outcome, Signature } from '../../functions';
import type { CallOps } from '../backend';
import type { Callee } from '../nodes';
import { NATIVE_TYPES } from '../operands';
import { stackArgumentsOf, targetOf, type CallSequences } from './call-sequences';
import { Generic } from './conventions';
import { Family, type Tools } from './family';
import { mapOfHelperCall } from './frame-maps';

/** Such a helper allocates nothing. */
function isArithmetic(name: NativeName): boolean {
  return (NATIVES[name] as readonly NativeType[]).every((type) => type === 'f64' || type === 'i32');
}

export class Calls extends Family implements CallOps {
  constructor(
    tools: Tools,
    private readonly sequences: CallSequences,
  ) {
    super(tools);
  }

  callEntry(entry: Entry, inputs: readonly Value[], returned: Outcome): void {
    this.call({ kind: 'entry', entry }, inputs, returned);
  }

  callValue(inputs: readonly Value[], signature: Signature | undefined, returned: Outcome): void {
    this.call({ kind: 'value', signature }, inputs, returned);
  }

  callWithMany(inputs: readonly Value[], count: Value, list: Value | undefined, returned: Outcome): void {
    this.call({ kind: 'many' }, list === undefined ? [...inputs, count] : [...inputs, count, list], returned);
  }

  resume(coroutine: Value, sent: Value, returned: Outcome): void {
    this.call({ kind: 'resume' }, [coroutine, sent], returned);
  }

  callHost(name: string, values: readonly Value[], returned: Outcome): void {
    this.call({ kind: 'host', name }, values, returned);
  }

  callNative(result: Value, name: NativeName, values: readonly Value[]): void {
    const [resultType] = NATIVES[name] as readonly NativeType[];
    this.pass({ kind: 'helper', name }, values);
    const map = isArithmetic(name) ? undefined : mapOfHelperCall(this.cursor, NATIVE_TYPES[resultType]);
    if (map !== undefined) this.exits.recordFrameMap(this.asm.position, map);
    if (resultType !== 'void') this.registers.claim(result, resultType === 'f64' ? FIRST_XMM : Reg.rax);
    this.sequences.widenResult(name);
  }

  receive(result: Value, restoresStack: boolean): void {
    const { cursor, registers } = this;
    if (restoresStack) registers.resizeFrame(cursor.context.frameSlots);
    registers.claim(result, Generic.Result);
    if (cursor.isAtStop) result.seen = this.guest.result;
  }

  /** Drops the names that die at the call, spills the rest, and calls. */
  private pass(callee: Callee, inputs: readonly Value[]): void {
    const { cursor, registers } = this;
    cursor.context.keeping(inputs, () => {
      cursor.killOperands();
      registers.spillNamed();
      registers.reserveOutgoing(stackArgumentsOf(callee, inputs.length));
      this.sequences.emit(callee, inputs);
    });
    registers.forgetRegisters();
  }

  /** The continuation waits for the first return, to see what comes back. */
  private call(callee: Callee, inputs: readonly Value[], returned: Outcome): void {
    const { cursor, exits } = this;
    this.pass(callee, inputs);
    cursor.context.loads.clear();
    const resumption = cursor.here(returned);
    exits.recordCall(resumption, targetOf(callee));
    exits.stopAt(resumption);
  }
}
