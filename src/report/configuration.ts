/** What a run was compiled with, and how the reports say it. The pages use this file too. */

export interface Configuration {
  readonly preset: string;
  readonly maxvers: number | 'inf';
  /** The switches that are on though the preset lacks them, and off though it has them. */
  readonly enabled: readonly string[];
  readonly disabled: readonly string[];
}

export function isAltered({ enabled, disabled }: Configuration): boolean {
  return enabled.length + disabled.length > 0;
}

/** As `thesis, limit 5, with inlining, without continuations`. */
export function fullName({ preset, maxvers, enabled, disabled }: Configuration): string {
  const list = (word: string, switches: readonly string[]) =>
    switches.length === 0 ? [] : [`${word} ${switches.join(' and ')}`];
  return [preset, `limit ${maxvers}`, ...list('with', enabled), ...list('without', disabled)].join(', ');
}
