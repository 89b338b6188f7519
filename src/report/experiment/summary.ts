/** The means of an experiment. As in the thesis, counts take the arithmetic mean, and sizes and times the geometric. */
import type { Statistics } from '../../engine/api';
import { fullName, isAltered, type Configuration } from '../configuration';
import { arithmeticMean, geometricMean, ratio, sum, type Figure } from '../figures';
import { allBytes } from '../size/model';
import { isOf, phasesOf, removed, tagComparesOf, typeTestsOf } from './model';
import type { ConfigurationSummary, Run, Summary } from './model';

type GoodRun = Run & { readonly stats: Statistics };

const REFERENCE_PRESET = 'baseline';
const MANY_VERSIONS = 5;

function versionShares(runs: readonly GoodRun[]): Record<string, Figure> {
  const shares = Array.from({ length: MANY_VERSIONS }, (_, index) => {
    const versions = index + 1;
    const shareOf = ({ stats: { blocks } }: GoodRun) => {
      const rows = Object.entries(blocks.histogram).filter(
        ([key]) => Math.min(Number(key), MANY_VERSIONS) === versions,
      );
      return ratio(sum(rows.map(([, count]) => count)), blocks.compiled);
    };
    return [versions === MANY_VERSIONS ? `${versions}+` : versions, arithmeticMean(runs.map(shareOf))];
  });
  return Object.fromEntries(shares);
}

/** `runs` and `references` are of the same programs, in the same order. */
function compare(runs: GoodRun[], references: GoodRun[]): Omit<ConfigurationSummary, keyof Configuration | 'label'> {
  const meanOf = (figure: (stats: Statistics, reference: Statistics) => Figure) =>
    arithmeticMean(runs.map(({ stats }, index) => figure(stats, references[index].stats)));
  const meanRemoved = (count: (stats: Statistics) => number) =>
    meanOf((stats, reference) => removed(count(stats), count(reference)));
  const meanRatio = (measure: (run: GoodRun) => number) =>
    geometricMean(runs.map((run, index) => ratio(measure(run), measure(references[index]))));
  const left = (kind: string) => meanOf((stats, { typeTests }) => ratio(stats.typeTests.byKind[kind], typeTests.total));
  const kinds = Object.keys(runs[0]?.stats.typeTests.byKind ?? {});
  return {
    typeTestsRemoved: meanRemoved(typeTestsOf),
    tagComparesRemoved: meanRemoved(tagComparesOf),
    typeTestsLeftByKind: Object.fromEntries(kinds.map((kind) => [kind, left(kind)])),
    shapeTestsRemoved: meanRemoved((stats) => stats.shapeTests),
    overflowChecksRemoved: meanRemoved((stats) => stats.overflowChecks),
    knownCallees: meanOf(({ calls }) => ratio(calls.knownCallee, calls.total)),
    knownReturns: meanOf(({ returns }) => ratio(returns.knownType, returns.total)),
    versionsPerBlock: versionShares(runs),
    codeSize: meanRatio(({ stats }) => allBytes(stats.code)),
    inlineCodeSize: meanRatio(({ stats }) => stats.code.inlineBytes),
    programCodeSize: meanRatio(({ stats }) => allBytes(stats.code.program)),
    libraryCodeSize: meanRatio(({ stats }) => allBytes(stats.code.library)),
    compileTime: meanRatio(({ stats, time }) => (time ?? phasesOf(stats)).compileMs),
    runTime: meanRatio(({ stats, time }) => (time ?? phasesOf(stats)).runMs),
  };
}

function warningOf(reference: Configuration): string {
  const flags = [reference.enabled.length > 0 && '--enable', reference.disabled.length > 0 && '--disable'];
  const cause = flags.filter(Boolean).join(' and ');
  return `${cause} changed the reference too: every figure is against ${fullName(reference)}, and not ${reference.preset} as it stands`;
}

export function summarise(runs: readonly Run[], configurations: readonly Configuration[], isTimed: boolean): Summary {
  const failed = runs.filter(({ stats }) => stats === null);
  const leftOut = new Set(failed.map(({ program }) => program));
  const runsOf = (configuration: Configuration) =>
    runs.filter((run): run is GoodRun => isOf(run, configuration) && !leftOut.has(run.program));
  const labelOf = ({ preset, maxvers }: Configuration) =>
    configurations.filter((other) => other.preset === preset).length > 1 ? `${preset}/${maxvers}` : preset;
  const reference = configurations.find(({ preset }) => preset === REFERENCE_PRESET) ?? configurations[0];
  return {
    reference: labelOf(reference),
    referenceConfiguration: { ...reference, name: fullName(reference) },
    warning: isAltered(reference) ? warningOf(reference) : undefined,
    programs: runsOf(reference).length,
    failedRuns: failed.length,
    means: { counts: 'arithmetic', sizes: 'geometric', times: 'geometric' },
    timedWithoutCounters: isTimed,
    configurations: configurations.map((configuration) => ({
      ...configuration,
      label: labelOf(configuration),
      ...compare(runsOf(configuration), runsOf(reference)),
    })),
  };
}
