/** Has the compiler make a hot pattern's matcher, and answers its questions about Unicode. */
import type { ClassQuestion } from '../runtime/pattern-format';
import type { PatternCompiler } from '../runtime/services/text';
import { ClassOracle } from '../runtime/services/text-classes';
import type { Guest } from './guest';

export function createPatternCompiler({ compiler, settings }: Guest): PatternCompiler {
  let oracle: ClassOracle | undefined;
  return {
    threshold: settings.patternsAfter,

    compile(cell, source, flags, groupNames, isWide) {
      const names = JSON.stringify(groupNames);
      const answers = [];
      for (;;) {
        const outcome = compiler.compileMatcher(cell, source, flags, names, isWide, JSON.stringify(answers));
        if (typeof outcome === 'boolean') return outcome;
        answers.length = 0;
        for (const question of JSON.parse(outcome) as ClassQuestion[]) {
          const answer = (oracle ??= new ClassOracle()).answer(question);
          if (answer === undefined) return false;
          answers.push(answer);
        }
      }
    },
  };
}
