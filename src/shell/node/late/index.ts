/**
 * The calls that most runs never make, in a bundle of their own. That bundle has its own copy of whatever it imports,
 * so classes and state come in through `LateParts`.
 */
import type { LateCalls } from '../protocol';
import { createChildCalls } from './child-calls';
import { createCompressionCalls } from './compression-calls';
import { createFactCalls } from './fact-calls';
import type { LateParts } from './parts';
import { createStreamCalls } from './stream-calls';
import { createThreadCalls } from './thread-calls';

export function createLateCalls(parts: LateParts): LateCalls {
  return {
    ...createStreamCalls(parts),
    ...createCompressionCalls(parts),
    ...createChildCalls(parts),
    ...createThreadCalls(parts),
    ...createFactCalls(parts),
  };
}
