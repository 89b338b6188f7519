/** What the choice of versions lets others see, and change. */
import type { FrozenContext, Value } from '../context';
import type { MergePoint, Version } from '../functions';

export interface VersionHooks {
  /** A block's code starts again. Only a version that other paths can jump to has a context. */
  onVersion?(point: MergePoint, context?: FrozenContext): void;
  onEntry?(): void;
  /** A function's start is always a version, so that code which comes later can jump to it. */
  meetsAtEntry?: boolean;
  onJump?(version: Version): void;
  /** The limit is about to cost a fact. */
  onLimit?(point: MergePoint): void;
  /** In place of `genericFacts`, for the value of a name. */
  genericFacts?(value: Value, name: number): Value;
}
