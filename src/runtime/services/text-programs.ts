/** Makes the programs of src/runtime/pattern-format.ts, with which a pattern matches without crossing to the host. */
import { PatternOp, SearchFlag } from '../pattern-format';
import { remember } from './helpers';
import { furthestFromEnd, isAnchoredAtStart } from './text-anchors';
import { classOfAtom, classOfUnit, NO_UNITS, TABLE_SIZE, unionOf, writeTable, type UnitClass } from './text-classes';
import { StepWriter, UNBOUNDED, UnsupportedPattern, type Step } from './text-steps';

const STEP_WORDS = 4;
const MAX_CLASSES = 1024;
/** Looking further than this many steps for the next unit would take quadratic time. */
const MAX_LOOKED_AT = 200;

/** The units one of which must come next if the steps from `start` on are to match. Undefined if none need come. */
function nextUnits(steps: readonly Step[], start: number): UnitClass | undefined {
  let found = NO_UNITS;
  const reached = new Set([start]);
  for (const index of reached) {
    const { op, units, a, b } = steps[index];
    if (op === PatternOp.Match || op === PatternOp.Backreference || reached.size > MAX_LOOKED_AT) return undefined;
    const isRepeat = op === PatternOp.Repeat || op === PatternOp.RepeatAll;
    if (op === PatternOp.Unit || op === PatternOp.Class || isRepeat) {
      found = unionOf(found, units ?? classOfUnit(a));
      if (isRepeat && a === 0) reached.add(index + 1);
    } else if (op === PatternOp.Fork) {
      reached.add(index + a).add(index + b);
    } else {
      reached.add(index + (op === PatternOp.Jump || op === PatternOp.Lookahead ? a : 1));
    }
  }
  return found;
}

/** Spares the matcher the choices that the next unit rules out. */
function pruneChoices(steps: Step[]): void {
  steps.forEach((step, index) => {
    if (step.op === PatternOp.Fork) step.units = nextUnits(steps, index + step.a);
    if (step.op !== PatternOp.Repeat) return;
    const following = nextUnits(steps, index + 1);
    if (following !== undefined && (following.possible & step.units!.possible) === 0n) step.op = PatternOp.RepeatAll;
  });
}

function searchStep(steps: readonly Step[], flags: string): Step {
  const isUnicode = flags.includes('u');
  const isAtStart = flags.includes('y') || isAnchoredAtStart(steps);
  // With the `u` flag, a class may take a surrogate pair.
  const reach = isAtStart ? Infinity : furthestFromEnd(steps) * (isUnicode ? 2 : 1);
  const isNearEnd = reach < UNBOUNDED;
  const searchFlags =
    (isAtStart ? SearchFlag.OnlyAtStart : 0) |
    (isNearEnd ? SearchFlag.OnlyNearEnd : 0) |
    (isUnicode ? SearchFlag.FullUnicode : 0);
  return { op: PatternOp.Search, units: nextUnits(steps, 0), a: searchFlags, b: isNearEnd ? reach : 0 };
}

function encode(steps: readonly Step[]): Uint8Array {
  const tablesStart = steps.length * STEP_WORDS * Int32Array.BYTES_PER_ELEMENT;
  const bytes = new Uint8Array(tablesStart + steps.length * TABLE_SIZE);
  const words = new Int32Array(bytes.buffer, 0, steps.length * STEP_WORDS);
  const offsets = new Map<bigint, number>();
  const offsetOf = (units: UnitClass): number => {
    const key = (units.unknown << BigInt(TABLE_SIZE)) | units.possible;
    if (!offsets.has(key)) {
      const offset = tablesStart + offsets.size * TABLE_SIZE;
      writeTable(bytes.subarray(offset), units);
      offsets.set(key, offset);
    }
    return offsets.get(key)!;
  };
  steps.forEach(({ op, units, a, b }, index) => words.set([op, units ? offsetOf(units) : 0, a, b], index * STEP_WORDS));
  return bytes.subarray(0, tablesStart + offsets.size * TABLE_SIZE);
}

export class PatternTranslator {
  private readonly classes = new Map<string, UnitClass>();

  /** Undefined if only the host can match the pattern. */
  translate(source: string, flags: string, groupCount: number): Uint8Array | undefined {
    const writer = new StepWriter(source, flags, groupCount, (atom, atomFlags) => this.classOf(atom, atomFlags));
    let steps: Step[];
    try {
      steps = writer.write();
    } catch (error) {
      if (error instanceof UnsupportedPattern) return undefined;
      throw error;
    }
    pruneChoices(steps);
    return encode([searchStep(steps, flags), ...steps]);
  }

  private classOf(atom: string, patternFlags: string): UnitClass {
    const flags = patternFlags.replace(/[^isu]/g, '');
    const key = `${flags}/${atom}`;
    return this.classes.get(key) ?? remember(this.classes, MAX_CLASSES, key, classOfAtom(atom, flags));
  }
}
