/** The process of one run. It is handed the command's own bundle, so that it runs a program just as `lazuli` does. */
import type { Observer } from '../compiler/protocol';
import type { GuestError } from '../engine/errors';
import type { Guest } from '../engine/guest';
import { statisticsOf } from '../engine/statistics';
import type { Sample } from '../runtime';
import { afterwards, tidyingUp, type Eventually } from '../shell/eventually';
import type { Output } from '../shell/output';
import { explain } from './explain/collect';
import { Locations } from './locations';
import { collectProfile, startSampling } from './profile/collect';
import { firstLine, type Findings, type Job, type Measurement, type Outcome } from './runs';
import { measureFunctions, sizeOf } from './size/collect';

/** Watches a run of the command line. */
export interface Probe {
  readonly observer: Observer;
  /** Must call `run`, which gives the exit code or throws. The guest lives until this returns. */
  watch(guest: Guest, run: () => Eventually<number>): Eventually<number>;
}

export interface CommandBundle {
  runCommandLine(args: readonly string[], outputs: Outputs, startedAt?: number, probe?: Probe): Eventually<number>;
  endingOf(error: unknown): { readonly report: string };
  readonly GuestError: typeof GuestError;
}

type Outputs = Record<'stdout' | 'stderr', Output>;

const OBSERVERS: Record<keyof Findings, Observer> = {
  statistics: {},
  sizes: { wantsVersions: true },
  explanation: { wantsVersions: true, wantsNotes: true, wantsPlaces: true, wantsDecisions: true },
  profile: { wantsSites: true },
};

/** Drops all but the last write, which is the command's complaint if the guest never began. */
class LastWrite implements Output {
  text: string | Uint8Array = '';

  write(text: string | Uint8Array): void {
    this.text = text;
  }

  flush(): void {}
}

function reasonOf(error: unknown, command: CommandBundle, locations: Locations): string {
  if (!(error instanceof command.GuestError)) return firstLine(command.endingOf(error).report);
  const { place } = error;
  return firstLine(String(error)) + (place ? ` (${locations.shorten(place.file)}:${place.line}:${place.column})` : '');
}

function collect(job: Job, guest: Guest, locations: Locations, samples: readonly Sample[]): Findings[keyof Findings] {
  if (job.kind === 'sizes') return measureFunctions(guest).map((measured) => sizeOf(measured, guest, locations));
  if (job.kind === 'profile') return collectProfile(guest, locations, samples);
  return job.kind === 'explanation' ? explain(guest, locations, job.focus ?? []) : undefined;
}

function measure(job: Job, guest: Guest, locations: Locations, samples: readonly Sample[]): Measurement {
  const interruption = guest.rehearsal?.interruption;
  return {
    stats: statisticsOf(guest),
    findings: collect(job, guest, locations, samples),
    modules: [...guest.sources.moduleNames],
    warning: interruption && `the oracle stopped removing tests, because ${interruption}`,
  };
}

async function perform(job: Job, command: CommandBundle): Promise<Outcome> {
  const locations = new Locations(process.cwd());
  const stderr = new LastWrite();
  let measurement: Measurement | undefined;
  let reason: string | undefined;
  const watch: Probe['watch'] = (guest, run) => {
    reason = '';
    if (job.intervalUs !== undefined) startSampling(guest, job.intervalUs);
    const takeMeasurement = (): void => {
      const samples = guest.machine.takeSamples();
      const hasBegun = measureFunctions(guest).some(({ functionId }) =>
        locations.isProgram(guest.functions.ofId(functionId)),
      );
      if (hasBegun) measurement = measure(job, guest, locations, samples);
    };
    return afterwards(
      () => tidyingUp(run, takeMeasurement),
      (code) => code,
      (error) => {
        reason = reasonOf(error, command, locations);
        throw error;
      },
    );
  };
  const probe = { observer: OBSERVERS[job.kind], watch };
  const exitCode = await command.runCommandLine(job.args, { stdout: new LastWrite(), stderr }, 0, probe);
  if (exitCode === 0 && measurement !== undefined) return { measurement };
  reason ??= firstLine(String(stderr.text));
  return { measurement, failure: { exitCode, reason: reason.replace(/^lazuli: /, '') || `exit code ${exitCode}` } };
}

export async function serve(command: CommandBundle): Promise<void> {
  process.send?.(await perform(JSON.parse(process.argv[2]), command), () => process.exit());
}
