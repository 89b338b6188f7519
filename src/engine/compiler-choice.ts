import { LackOfAddressSpace } from '../runtime';
import { builtAssets } from './assets';
import type { CompilerMaker } from './compiler-link';
import { hostedCompiler } from './hosted-compiler';
import type { Settings } from './options';
import { sealedCompiler } from './sealed-compiler';

export function compilerFor({ compiler, maxCompilerHeapMb }: Settings, isForTool = false): CompilerMaker {
  if (compiler === 'node') return hostedCompiler;
  return (...parts) => {
    try {
      return sealedCompiler(builtAssets.compilerImage, maxCompilerHeapMb, isForTool)(...parts);
    } catch (error) {
      // Both emit the same code, so a run with room for only one machine loses nothing but time.
      if (compiler === undefined && error instanceof LackOfAddressSpace) return hostedCompiler(...parts);
      throw error;
    }
  };
}
