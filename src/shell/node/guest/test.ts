/** https://nodejs.org/api/test.html */
import { defineLazily } from './lazy';
import { currentParent, define } from './test/harness';
import type { HookName } from './test/tree';

type Definer = (...values: unknown[]) => Promise<void>;

function definerOf(isSuite: boolean): Definer {
  const withOption = (overrides: Members): Definer =>
    function definer(...values) {
      return define(currentParent(), isSuite, values, overrides, definer);
    };
  const variants = ['skip', 'todo', 'only'].map((name) => [name, withOption({ [name]: true })]);
  return Object.assign(withOption({}), Object.fromEntries(variants));
}

const hookOf = (name: HookName) => (work: unknown, options?: Members) => currentParent().addHook(name, work, options);

export const test = Object.defineProperty(definerOf(false), 'name', { value: 'test' });
const suite = definerOf(true);

Object.assign(test, {
  after: hookOf('after'),
  afterEach: hookOf('afterEach'),
  before: hookOf('before'),
  beforeEach: hookOf('beforeEach'),
  describe: suite,
  it: test,
  run: (options?: Members) => require<typeof import('./test/run')>('./test/run').run(options),
  suite,
  test,
});
defineLazily(test, { mock: () => new (require<typeof import('./test/mock')>('./test/mock').MockTracker)() });
