/** Trains the compiler as a guest, seals it and saves it: see docs/bootstrap.md. */
import * as compiler from '../../src/compiler';
import { Trainer } from '../../src/compiler/training';
import { builtAssets } from '../../src/engine/assets';
import type { CompilerMaker } from '../../src/engine/compiler-link';
import { hostCompiler } from '../../src/engine/hosted-compiler';
import { writeImageFile } from '../../src/engine/image-file';
import { Trainee } from '../../src/engine/trainee';
import { growHostStack, SealedSection } from '../../src/runtime';
import { runTraining, warmUp } from './training';

/** Hears what each stage took. */
type Report = (line: string) => void;

function describeSizes(sections: readonly Uint8Array[]): string {
  const sizes = Object.entries(SealedSection).flatMap(([name, index]) =>
    sections[index]?.length >= 1e5 ? [`${name} ${(sections[index].length / 1e6).toFixed(1)}`] : [],
  );
  return `MB: ${sizes.join(', ')}`;
}

/** `train` has the compiler serve some guests, the same each time. */
export function makeCompilerImage(train: (compiler: CompilerMaker) => void, report: Report): Uint8Array {
  const stage = <T>(name: string, work: () => T): T => {
    const start = Date.now();
    const result = work();
    report(`${name} in ${Date.now() - start} ms`);
    return result;
  };
  let trainer!: Trainer;
  const trainingCompiler: CompilerMaker = (...parts) => {
    const link = hostCompiler(compiler, ...parts);
    trainer = new Trainer(link.calls);
    return link;
  };

  growHostStack();
  const trainee = new Trainee({ image: builtAssets.image('plain', false), compiler: trainingCompiler });
  stage('loaded', () => trainee.load((script) => trainer.prepare(script)));
  warmUp(trainee.maker);
  trainer.noteFrozenHeap(trainee.freezeHeap());
  stage('first pass', () => train(trainee.maker));
  trainer.startSecondPass();
  stage('second pass', () => train(trainee.maker));
  const sections = stage('sealed', () => trainer.seal());
  const file = stage('saved', () => trainee.save(sections, builtAssets.compilerStamp));
  report(describeSizes(sections));
  return file;
}

export function buildCompilerImage(root: string, report: Report): void {
  const file = makeCompilerImage((maker) => runTraining(root, maker, report), report);
  writeImageFile(builtAssets.compilerImagePath, file);
}
