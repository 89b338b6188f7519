/** The code that a compiler emits for the compiler itself, which it runs as the build does before sealing. */
import { builtAssets } from '../../src/engine/assets';
import { compilerFor } from '../../src/engine/compiler-choice';
import { resolveOptions, type Settings } from '../../src/engine/options';
import { Trainee } from '../../src/engine/trainee';
import { warmUp } from '../build/training';
import { hashOfGuest } from './hash';

/** `work` has the compiler that is being compiled serve some guests. */
export function hashOfCompiler(compiler: Settings['compiler'], work: typeof warmUp = warmUp): string {
  const trainee = new Trainee({
    image: builtAssets.image('plain', false),
    compiler: compilerFor(resolveOptions({ compiler })),
    observer: { wantsListings: true },
  });
  try {
    trainee.load();
    work(trainee.maker);
    return hashOfGuest(trainee.guest);
  } finally {
    trainee.guest.dispose();
  }
}
