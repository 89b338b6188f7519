/** For the build: the compiler as an ordinary guest, which the compiler on Node compiles while it serves others. */
import { readFileSync } from 'node:fs';
import { GuestExport, RunEvent, type CompilerTimes } from '../compiler/protocol';
import { packSealedFile, Root, SealedSection, Tag, type Boxed, type Heap, type Machine, type Ref } from '../runtime';
import { builtAssets } from './assets';
import type { CompilerLink, CompilerMaker } from './compiler-link';
import { Guest, GuestThrow, type GuestParts } from './guest';
import { GuestCompiler } from './guest-compiler';
import { runGuarded } from './guest-errors';
import { resolveOptions } from './options';
import { COMPILER_STACK_BYTES } from './sealed-compiler';

/** The first pass of training only counts the runs. The second decides from them what is hot. */
const NEVER_HOT = 2 ** 31 - 1;
/** Room for the shapes that training makes. What they leave free is not saved. */
const LASTING_BYTES = 4 * 2 ** 20;

export class Trainee extends GuestCompiler implements CompilerLink {
  protected readonly heap: Heap;
  readonly guest: Guest;
  private exports: Boxed[] = [];
  private client: Machine | undefined = undefined;

  /** For a guest that it is to serve, once the last has been disposed of. */
  readonly maker: CompilerMaker = (client, precompiled, optionsJson) => {
    this.guest.machine.attachClient((this.client = client));
    client.frameMapper = (offset) => this.frameMapAt(offset);
    this.open(client, precompiled, optionsJson);
    return this;
  };

  constructor(parts: GuestParts) {
    super();
    const options = { freshLibrary: true, hotAfter: NEVER_HOT, stackSizeKb: COMPILER_STACK_BYTES / 2 ** 10, seed: 0 };
    // Sealed code can compile no pattern, so each that training uses at all gets its code now.
    // More shapes would mean more stubs, each of which costs generic code.
    this.guest = new Guest(resolveOptions({ ...options, patternsAfter: 0, disable: ['kind-shapes'] }), parts);
    this.heap = this.guest.heap;
    // The digits of real times would make each build's heap differ.
    this.calls.times = () => JSON.stringify({ lower: 0, compile: 0, afterRuns: 0 } satisfies CompilerTimes);
  }

  /** `prepare` gets the FunctionInfo of the compiler's script before that runs. */
  load(prepare?: (script: Ref) => void): void {
    const { guest, heap } = this;
    runGuarded(guest, () => {
      guest.callLibrary('installCompilerHost');
      const script = guest.sources.compile('script', { name: 'compiler-guest.js', text: builtAssets.compilerScript });
      prepare?.(script.payload as Ref);
      guest.runCompiled(script);
      const list = guest.callLibrary(
        'getGlobalSlowly',
        { tag: Tag.String, payload: heap.intern('compilerExports') },
        true,
      );
      this.exports = guest.readList(list);
      heap.setRoot(Root.exports, heap.read(list.payload as Ref, 'elements') as Ref);
    });
    this.call(GuestExport.LoadLibrary, [readFileSync(builtAssets.libraryPath)]);
  }

  run(mayCollect: boolean): number {
    const client = this.client as Machine;
    this.call(GuestExport.BeforeRun, []);
    let event = this.call(GuestExport.AfterRun, [client.resume(mayCollect)]);
    while (event === RunEvent.Resume) event = this.call(GuestExport.AfterRun, [client.resume(false)]);
    return event as number;
  }

  /** Ends a session. */
  dispose(): void {
    this.call(GuestExport.Close, []);
  }

  /** Call it once the compiler has made what it makes on first use, and before its heap has grown. */
  freezeHeap(): number {
    return this.guest.machine.freezeHeap(LASTING_BYTES);
  }

  /** Takes the other sections, and gives the file. */
  save(sections: Uint8Array[], stamp: string): Uint8Array {
    sections[SealedSection.Stamp] = Buffer.from(stamp, 'latin1');
    sections[SealedSection.Heap] = this.guest.machine.saveMappableHeap();
    this.guest.dispose();
    return packSealedFile(sections);
  }

  protected callExport(index: number, values: readonly Boxed[]): Boxed {
    try {
      return this.guest.callFunction(this.exports[index], undefined, values);
    } catch (error) {
      throw error instanceof GuestThrow ? this.errorFor(error.value) : error;
    }
  }

  private frameMapAt(offset: number): Int32Array {
    const words = this.callExport(GuestExport.FrameMap, [this.heap.fromHost(offset)]);
    return new Int32Array(this.bytesOf(words, Int32Array.BYTES_PER_ELEMENT).slice().buffer);
  }
}
