/** The compiler as the build has sealed it. Each guest has a machine of its own for it, over the pages of one image. */
import { GuestExport, RESULT_OFFSET } from '../compiler/protocol';
import {
  SealedAnswer,
  SealedMachine,
  SealedSection,
  SealedStatus,
  ServiceArguments,
  ServiceError,
  State,
  type Boxed,
  type Heap,
  type Machine,
  type SealedFile,
  type SealedSymbols,
  type Services,
} from '../runtime';
import { Watchdog } from '../runtime/services/deadline';
import { createSealedStackServices } from '../runtime/services/sealed-stacks';
import type { CodeSymbol, CompilerLink, CompilerMaker } from './compiler-link';
import { CompilerHeapExhausted } from './errors';
import { GuestCompiler } from './guest-compiler';
import { createLeafServices } from './services';

/** The parser and the lowering recurse, so this bounds how deep a source may nest. */
export const COMPILER_STACK_BYTES = 16 * 2 ** 20;
const VALUE_SIZE = 8;

export function sealedCompiler(image: SealedFile, maxHeapMb: number, isForTool = false): CompilerMaker {
  return (client, precompiled, optionsJson) =>
    new SealedLink(image, maxHeapMb, isForTool, client, precompiled, optionsJson);
}

class SealedLink extends GuestCompiler implements CompilerLink {
  readonly machine: SealedMachine;
  protected readonly heap: Heap;
  /** Most runs need none. */
  private services: { byIndex: Services[string][]; call: ServiceArguments } | undefined = undefined;

  constructor(
    image: SealedFile,
    private readonly maxHeapMb: number,
    isForTool: boolean,
    client: Machine,
    precompiled: Int32Array | undefined,
    optionsJson: string,
  ) {
    super();
    const options = { maxHeapBytes: maxHeapMb * 2 ** 20, stackBytes: COMPILER_STACK_BYTES, isForTool };
    this.machine = new SealedMachine(image, options, (index, count) => this.serve(index, count));
    this.heap = this.machine.heap;
    this.machine.attachClient(client);
    this.open(client, precompiled, optionsJson);
  }

  run(mayCollect: boolean): number {
    return this.resultOf(this.machine.runClient(mayCollect), GuestExport.AfterRun).payload;
  }

  describeCode(): CodeSymbol[] {
    const { file, codeAddress } = this.machine;
    const symbols = JSON.parse(file.text(SealedSection.Symbols)) as SealedSymbols;
    return (['trained', 'generic'] as const).flatMap((kind) => {
      let end = codeAddress;
      return Array.from({ length: symbols[kind].length / 3 }, (_, index) => {
        const [gap, size, id] = symbols[kind].slice(3 * index, 3 * index + 3);
        end += gap + size;
        return { address: end - size, size, name: `${kind} compiler: ${symbols.functions[id]}` };
      });
    });
  }

  exposeCode(): void {
    this.machine.copyCode();
  }

  dispose(): void {
    this.machine.dispose();
  }

  protected callExport(index: number, values: readonly Boxed[]): Boxed {
    for (let i = 0; i < values.length; i++) this.heap.writeBoxed(State.hostValues + VALUE_SIZE * i, values[i]);
    return this.resultOf(this.machine.callExport(index, values.length), index);
  }

  private resultOf(status: number, index: number): Boxed {
    const { machine } = this;
    const result = this.heap.readBoxed(RESULT_OFFSET);
    if (status === SealedStatus.Returned) return result;
    if (status === SealedStatus.OutOfMemory) throw new CompilerHeapExhausted(this.maxHeapMb);
    if (status === SealedStatus.Threw && index !== GuestExport.Describe) throw this.errorFor(result);
    const offset = machine.readAddress(State.exitAddress) - machine.codeAddress;
    throw new Error(`${machine.faultReason()}, in the compiler at code offset 0x${offset.toString(16)}`);
  }

  private serve(index: number, argumentCount: number): number {
    const { heap } = this;
    const { byIndex, call } = (this.services ??= this.createServices());
    try {
      heap.writeBoxed(State.hostValues, heap.fromHost(byIndex[index](call.reset(argumentCount))));
      return SealedAnswer.Value;
    } catch (error) {
      if (!(error instanceof ServiceError)) throw error;
      heap.writeBoxed(State.hostValues, heap.fromHost(error.errorName));
      heap.writeBoxed(State.hostValues + VALUE_SIZE, heap.fromHost(error.message));
      return SealedAnswer.Error;
    }
  }

  /** A time-out waits for the compiler to finish, so its services have no deadline. */
  private createServices(): NonNullable<SealedLink['services']> {
    const { machine } = this;
    const services: Services = {
      ...createLeafServices(new Watchdog(() => undefined)),
      ...createSealedStackServices(machine),
      isTerminating: () => false,
    };
    const missing = (name: string) => (): never => {
      throw new ServiceError('Error', `The compiler has no service ${name}`);
    };
    const names = JSON.parse(machine.file.text(SealedSection.Services)) as string[];
    return { byIndex: names.map((name) => services[name] ?? missing(name)), call: new ServiceArguments(this.heap) };
  }
}
