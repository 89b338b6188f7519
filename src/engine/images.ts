/** The build's last step: runs the library's top levels, and saves a heap image for each profile. */
import { rmSync, writeFileSync } from 'node:fs';
import type { CodePiece, Library } from '../compiler';
import { Tag, type Ref } from '../runtime/tags';
import type { EngineOptions } from './api';
import { Assets, packImage, PROFILES, type Profile } from './assets';
import { packPieces } from './code-pieces';
import { Guest, GuestThrow } from './guest';
import { runGuarded, toHostError } from './guest-errors';
import { exerciseModules, exerciseNodeFiles } from './loading-exercise';
import { resolveOptions } from './options';

export interface ImageOptions {
  readonly engine: EngineOptions;
  /** A script that makes the library's everyday paths run. Its globals start with `exercise`. */
  readonly exercise: string;
  /** Whether to build the images that counted runs start from, or the plain ones. */
  readonly isCounted: boolean;
  /** Hears of each top level that throws. */
  complain(message: string): void;
}

function describeThrown(guest: Guest, thrown: GuestThrow): string {
  if (thrown.value.tag === Tag.String) return guest.heap.readString(thrown.value.payload as Ref);
  try {
    return String(toHostError(guest, thrown));
  } catch {
    return `a value with tag ${thrown.value.tag}, too early to describe`;
  }
}

function buildImage(library: Library, base: Uint8Array | undefined, steps: readonly number[], options: ImageOptions) {
  const guest = new Guest(resolveOptions(options.engine), { library, image: base && { heap: base } });
  try {
    for (const index of steps) {
      try {
        guest.enter(index, []);
      } catch (error) {
        const { name } = library.template(index);
        if (!(error instanceof GuestThrow)) throw new Error(`${name} did not finish`, { cause: error });
        options.complain(`${name} threw ${describeThrown(guest, error)}`);
      }
    }
    guest.jit.prepareImage();
    return guest.machine.saveImage();
  } finally {
    guest.dispose();
  }
}

/** Gives the contents of an image file. */
function precompile(
  library: Library,
  heap: Uint8Array,
  exercise: string,
  profile: Profile,
  stats: boolean,
): Uint8Array {
  const pieces: CodePiece[] = [];
  // An Engine makes no listings.
  const observer =
    profile === 'plain' ? undefined : { wantsNotes: true, onCode: (piece: CodePiece) => pieces.push(piece) };
  const guest = new Guest(resolveOptions({ stats, seed: 0 }), { library, image: { heap }, observer });
  try {
    for (const tier of ['cold', 'warm']) {
      if (tier === 'warm') guest.jit.skipColdTier();
      runGuarded(guest, () => {
        // The compiled code of `eval` is kept by its text, so each round needs its own.
        guest.runScript({ name: 'exercise', text: `var exerciseTier = '${tier}';${exercise}` });
        guest.callLibrary('removeGlobals', 'exercise');
      });
    }
    if (profile === 'shell') {
      runGuarded(guest, () => exerciseModules(guest));
      runGuarded(guest, () => exerciseNodeFiles(guest));
    }
    const code = guest.jit.saveLibraryCode();
    guest.jit.prepareImage();
    return packImage(guest.machine.saveImage(), { code, pieces: packPieces(pieces) });
  } finally {
    guest.dispose();
  }
}

export function buildImages(directory: string, options: ImageOptions): void {
  const assets = new Assets(directory);
  const { library } = assets;
  const base = buildImage(library, undefined, library.initialisers, options);
  for (const [profile, installer] of Object.entries(PROFILES)) {
    const image = installer ? buildImage(library, base, [library.functionIndex(installer)], options) : base;
    const path = assets.imagePath(profile as Profile, options.isCounted);
    // A running engine has the old file mapped, so it is replaced and not overwritten.
    rmSync(path, { force: true });
    writeFileSync(path, precompile(library, image, options.exercise, profile as Profile, options.isCounted));
  }
}
