/** Measures a program's code, and sets it beside another preset's. */
import { groupBy } from '../figures';
import { configurationOf } from '../presets';
import { provenanceOf } from '../provenance';
import type { Failure, Measurement, Runner } from '../runs';
import { addBytes, allBytes, NO_BYTES, type FunctionSize, type Owner, type SizeReport, type Totals } from './model';

export interface SizePlan {
  readonly files: readonly string[];
  /** For both runs. */
  readonly flags: readonly string[];
  /** The preset, limit and switches, which the other preset does not share. */
  readonly ownFlags: readonly string[];
  readonly programArguments: readonly string[];
  readonly against: string | undefined;
}

function totalsOf({ stats, findings }: Measurement<'sizes'>): Totals {
  const bytesOf = (owner: Owner) => addBytes(findings.filter((each) => each.owner === owner));
  return {
    ...configurationOf(stats.options),
    total: addBytes([stats.code]),
    program: bytesOf('program'),
    library: bytesOf('library'),
  };
}

/** Functions of one name and location, as the library and `eval` have, are paired in their order. */
function pair(functions: readonly FunctionSize[], others: readonly FunctionSize[]): FunctionSize[] {
  const keyOf = ({ name, location }: FunctionSize) => `${name} ${location}`;
  const unpaired = groupBy(others, keyOf);
  const bytesOf = (other: FunctionSize | undefined) => addBytes(other ? [other] : []);
  const paired = functions.map((each) => ({ ...each, against: bytesOf(unpaired.get(keyOf(each))?.shift()) }));
  const absent = { ...NO_BYTES, blocks: 0, versions: 0, blocksAtLimit: [] };
  return [...paired, ...[...unpaired.values()].flat().map((each) => ({ ...each, ...absent, against: bytesOf(each) }))];
}

export async function measureSize(runner: Runner, plan: SizePlan): Promise<{ report: SizeReport; failure?: Failure }> {
  const measure = (flags: readonly string[]) =>
    runner.measure({
      kind: 'sizes',
      args: ['--stats', ...flags, ...plan.flags, ...plan.files, '--', ...plan.programArguments],
    });
  // One after the other, since a program may write files.
  const own = await measure(plan.ownFlags);
  const other = plan.against === undefined ? undefined : await measure([`--preset=${plan.against}`]);
  const functions = other === undefined ? own.findings : pair(own.findings, other.findings);
  const ofOther = (text: string) => `under --against ${plan.against}, ${text}`;
  const failure = own.failure ?? (other?.failure && { ...other.failure, reason: ofOther(other.failure.reason) });
  const report: SizeReport = {
    version: 1,
    provenance: provenanceOf([...plan.ownFlags, ...plan.flags]),
    files: plan.files,
    error: failure?.reason,
    warning: own.warning ?? (other?.warning && ofOther(other.warning)),
    ...totalsOf(own),
    against: other && totalsOf(other),
    functions: functions.toSorted((a, b) => allBytes(b) - allBytes(a)),
  };
  return { report, failure };
}
