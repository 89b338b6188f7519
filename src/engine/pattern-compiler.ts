/** Has the compiler make a hot pattern's matcher, and answers its questions about Unicode. */
import type { ClassAnswer, ClassQuestion } from '../compiler/protocol';
import type { PatternCompiler } from '../runtime/services/text';
import { ClassOracle } from './class-oracle';
import type { Guest } from './guest';

/** An answer can take milliseconds, so a pattern that needs more stays on the host. */
const MAX_QUESTIONS = 1000;

export function createPatternCompiler(guest: Guest): PatternCompiler {
  let oracle: ClassOracle | undefined;
  return {
    threshold: guest.settings.patternsAfter,

    compile(cell, source, flags, groupNames, isWide) {
      const names = JSON.stringify(groupNames);
      const answers: [string, ClassAnswer][] = [];
      for (;;) {
        const outcome = guest.compiler.compileMatcher(cell, source, flags, names, isWide, JSON.stringify(answers));
        if (typeof outcome === 'boolean') return outcome;
        const questions = JSON.parse(outcome) as ClassQuestion[];
        if (answers.length + questions.length > MAX_QUESTIONS) return false;
        for (const question of questions) {
          guest.checkDeadline();
          const answer = (oracle ??= new ClassOracle()).answer(question);
          if (answer === undefined) return false;
          answers.push([question.key, answer]);
        }
      }
    },
  };
}
