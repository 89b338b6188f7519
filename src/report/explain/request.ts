/** Runs a program for its explanation. */
import { configurationOf } from '../presets';
import { provenanceOf } from '../provenance';
import type { Failure, Runner } from '../runs';
import type { ExplainReport } from './model';

export interface ExplainPlan {
  readonly files: readonly string[];
  readonly flags: readonly string[];
  readonly programArguments: readonly string[];
  readonly focus: readonly string[];
}

export async function explainProgram(
  runner: Runner,
  { files, flags, programArguments, focus }: ExplainPlan,
): Promise<{ report: ExplainReport; failure?: Failure }> {
  const args = ['--stats', ...flags, ...files, '--', ...programArguments];
  const { stats, findings, warning, failure } = await runner.measure({ kind: 'explanation', args, focus });
  const report: ExplainReport = {
    version: 1,
    provenance: provenanceOf(flags),
    program: files,
    ...configurationOf(stats.options),
    typeTests: stats.typeTests.total,
    focus,
    error: failure?.reason,
    warning,
    ...findings,
  };
  return { report, failure };
}
