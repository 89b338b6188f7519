/** The calls of a compiler that is a guest in a machine of its own: sealed, or while the build trains it, not. */
import { CALL_NAMES, GuestExport, type CompilerCalls, type Datum, type ThrownRecord } from '../compiler/protocol';
import { addressOf, Tag, type Boxed, type Heap, type Machine, type Ref } from '../runtime';

export abstract class GuestCompiler {
  readonly calls = {} as CompilerCalls;

  /** That of the compiler's machine. */
  protected abstract readonly heap: Heap;

  /** Gives what the export returns. Only the host's own allocations may come between making the values and this. */
  protected abstract callExport(index: number, values: readonly Boxed[]): Boxed;

  constructor() {
    const calls = this.calls as unknown as Record<string, (...data: Datum[]) => Datum>;
    CALL_NAMES.forEach((name, index) => (calls[name] = (...data) => this.call(GuestExport.FirstCall + index, data)));
  }

  protected open(client: Machine, precompiled: Int32Array | undefined, optionsJson: string): void {
    const memory = [client.heapAddress, addressOf(client.code), client.stack.byteLength];
    this.call(GuestExport.Open, [
      optionsJson,
      ...memory,
      precompiled ? addressOf(precompiled) : 0,
      precompiled?.length ?? 0,
    ]);
  }

  protected call(index: number, data: readonly Datum[]): Datum {
    const { heap } = this;
    const values: Boxed[] = [];
    // Bytes come first, since making them runs the guest, which may collect.
    const bytes = data.find((datum) => typeof datum === 'object');
    const copy = bytes && this.copyIn(bytes);
    for (let i = 0; i < data.length; i++) values.push(copy && data[i] === bytes ? copy : heap.fromHost(data[i]));
    const result = this.callExport(index, values);
    return result.tag === Tag.Object ? this.bytesOf(result).slice() : (heap.toHost(result) as Datum);
  }

  /** An error of Node's that has the name, the message and the stack of the guest's. */
  protected errorFor(thrown: Boxed): Error {
    const record = this.heap.toHost(this.callExport(GuestExport.Describe, [thrown])) as string;
    return Object.assign(new Error(), JSON.parse(record) as ThrownRecord);
  }

  /** The memory of one of the guest's typed arrays, whose elements have this size. */
  protected bytesOf({ payload }: Boxed, elementSize = 1): Uint8Array {
    const start = this.heap.read(payload as Ref, 'viewData');
    return this.heap.u8.subarray(start, start + elementSize * this.heap.read(payload as Ref, 'viewLength'));
  }

  private copyIn(bytes: Uint8Array): Boxed {
    const copy = this.callExport(GuestExport.NewBytes, [this.heap.fromHost(bytes.length)]);
    this.bytesOf(copy).set(bytes);
    return copy;
  }
}
