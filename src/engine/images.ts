/** For the build: runs the library's top levels, and saves a heap image for each profile. */
import { Tag, type Ref } from '../runtime/tags';
import type { EngineOptions } from './api';
import { Assets, packImage, PROFILES, type ImageName } from './assets';
import { packPieces, piecesOf } from './code-pieces';
import { Guest, GuestThrow } from './guest';
import { runGuarded, toHostError } from './guest-errors';
import { writeImageFile } from './image-file';
import { exerciseHostCalls, exerciseModules, exerciseNodeFiles } from './loading-exercise';
import { resolveOptions } from './options';

export interface ImageOptions {
  readonly engine: EngineOptions;
  /** A script that makes the library's everyday paths run. Its globals start with `exercise`. */
  readonly exercise: string;
  /** What follows it for the image `node`. */
  readonly toolsExercise: string;
  /** The files of Node's interface whose cold code the image `node` has. */
  readonly nodeFiles: readonly string[];
  /** Whether to build the images that counted runs start from, or the plain ones. */
  readonly isCounted: boolean;
  /** Hears of each top level that throws. */
  complain(message: string): void;
}

/** Cells never move, so only frequent collections keep those that last within the first huge page. */
const ALLOCATIONS_PER_COLLECTION = 500;

function describeThrown(guest: Guest, thrown: GuestThrow): string {
  if (thrown.value.tag === Tag.String) return guest.heap.readString(thrown.value.payload as Ref);
  try {
    return String(toHostError(guest, thrown));
  } catch {
    return `a value with tag ${thrown.value.tag}, too early to describe`;
  }
}

/** Without a base it runs the library's top levels, and with one, the installer. */
function buildImage(options: ImageOptions, base?: { heap: Uint8Array; installer: string }): Uint8Array {
  const guest = new Guest(
    resolveOptions({ ...options.engine, compiler: 'node', gcStress: ALLOCATIONS_PER_COLLECTION }),
    {
      image: base && { heap: base.heap },
    },
  );
  try {
    const steps = base
      ? [guest.functions.libraryFunction(base.installer)]
      : (JSON.parse(guest.compiler.libraryInitialisers()) as number[]);
    for (const index of steps) {
      try {
        guest.enter(index, []);
      } catch (error) {
        const { name } = guest.functions.ofId(index);
        if (!(error instanceof GuestThrow)) throw new Error(`${name} did not finish`, { cause: error });
        options.complain(`${name} threw ${describeThrown(guest, error)}`);
      }
    }
    guest.compiler.prepareImage();
    return guest.machine.saveImage();
  } finally {
    guest.dispose();
  }
}

/** Gives the contents of an image file. */
function precompile(heap: Uint8Array, name: ImageName, options: ImageOptions, assets: Assets): Uint8Array {
  const { nodeFiles, isCounted: stats } = options;
  const exercise = name === 'node' ? `${options.exercise}\n${options.toolsExercise}` : options.exercise;
  // An Engine makes no listings, and a run that does starts from the shell's image.
  const observer = name === 'plain' || name === 'node' ? undefined : { wantsListings: true, wantsNotes: true };
  const guest = new Guest(resolveOptions({ stats, seed: 0, compiler: 'node', gcStress: ALLOCATIONS_PER_COLLECTION }), {
    image: { heap },
    observer,
  });
  try {
    for (const tier of ['cold', 'warm']) {
      if (tier === 'warm') guest.compiler.skipColdTier();
      runGuarded(guest, () => {
        // The compiled code of `eval` is kept by its text, so each round needs its own.
        guest.runScript({ name: 'exercise', text: `var exerciseTier = '${tier}';${exercise}` });
        guest.runJobs();
        guest.callLibrary('removeGlobals', 'exercise');
        if (name === 'node') exerciseHostCalls(guest, tier);
      });
    }
    if (name === 'shell' || name === 'node') {
      runGuarded(guest, () => exerciseModules(guest));
      runGuarded(guest, () => exerciseNodeFiles(guest));
    }
    for (const file of name === 'node' ? nodeFiles : [])
      guest.compiler.precompileScript(`node:${file}`, assets.nodeFileEntry(file));
    const code = guest.compiler.saveLibraryCode();
    guest.compiler.prepareImage();
    const pieces = observer ? piecesOf(guest.compiler) : [];
    const ofLibrary = pieces.filter(({ functionId }) => guest.functions.ofId(functionId).libraryIndex >= 0);
    return packImage(guest.machine.saveImage(), code, packPieces(ofLibrary));
  } finally {
    guest.dispose();
  }
}

export function buildImages(directory: string, options: ImageOptions): void {
  const assets = new Assets(directory);
  const base = buildImage(options);
  for (const [profile, installer] of Object.entries(PROFILES)) {
    const image = installer ? buildImage(options, { heap: base, installer }) : base;
    for (const name of (profile === 'shell' ? [profile, 'node'] : [profile]) as ImageName[])
      writeImageFile(assets.imagePath(name, options.isCounted), precompile(image, name, options, assets));
  }
}
