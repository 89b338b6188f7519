import type { Shell } from '../../shell';
import type { Channels } from '../channels';
import type { NodeSettings } from '../settings';

export interface LateParts {
  readonly shell: Shell;
  readonly channels: Channels;
  readonly settings: NodeSettings;
  /** The folder of the package's commands. */
  readonly binFolder: string;
}
