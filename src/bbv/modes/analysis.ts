/**
 * The `analysis` mode, after section 3.3 of the thesis's chapter 5. With versioning off, the one version of each place
 * keeps what a flow analysis of its function has proved, instead of nothing.
 */
import type { Library } from '../../ir/ir';
import { Types } from '../../runtime/view';
import type { X64Backend } from '../backend/x64';
import { genericFacts, MAX_INT32, type Value } from '../context';
import type { Hooks } from '../exits';
import type { CompiledFunction, Cursor } from '../functions';
import type { Switchboard } from '../tables';
import { AbstractOps } from './abstract-ops';
import { Estimate, typesIn, withoutConstant } from './estimates';
import { Flow } from './flow';
import { Summaries } from './summaries';

/** Spares `+ 1` its overflow check. */
function limitRange(value: Value, estimate: Estimate): void {
  if (withoutConstant(estimate) === Estimate.LesserInt32 && value.low < MAX_INT32)
    value.high = Math.min(value.high, MAX_INT32 - 1);
}

export class Analysis {
  readonly hooks: Hooks = {
    genericFacts: (value, name) => this.factsOf(value, name),
    beforeMeeting: () => this.narrowContext(),
  };
  private readonly flows = new Map<CompiledFunction, Flow>();
  private readonly ops: AbstractOps;
  private readonly summaries: Summaries;

  constructor(
    private readonly parts: { cursor: Cursor; backend: Pick<X64Backend, 'values' | 'verifier'>; switches: Switchboard },
    library: Library,
    private readonly verifies: boolean,
  ) {
    this.ops = new AbstractOps(parts.switches.on['sticky-doubles']);
    this.summaries = new Summaries(library, this.ops);
  }

  /** What the version of the place being compiled may know of a name. */
  private factsOf(value: Value, name: number): Value {
    const estimate = this.estimate(value, name);
    const facts = genericFacts(value, typesIn(estimate));
    limitRange(facts, estimate);
    return facts;
  }

  /** Tells the context what the analysis knows. */
  private narrowContext(): void {
    const { values, verifier } = this.parts.backend;
    this.parts.cursor.context.names.forEach((value, name) => {
      if (value === undefined) return;
      const estimate = this.estimate(value, name);
      if (value.isBoxed && this.verifies) verifier.checkTypes(value, typesIn(estimate));
      if (value.isBoxed) values.narrow(value, typesIn(estimate));
      limitRange(value, estimate);
      values.dropTemporaries();
    });
  }

  /** What a name can hold at the place being compiled, on every path. */
  private estimate(value: Value, name: number): Estimate {
    const { frame, instruction } = this.parts.cursor;
    if (frame.isInlinedLibrary || name < frame.base || name >= frame.firstArgument) return Estimate.Any;
    const estimate = this.flowOf(frame.fn).states.get(instruction)?.[name - frame.base] ?? Estimate.Any;
    // The compiler works a little ahead of the guest, and so may reach a place that no run can.
    return (value.types & typesIn(estimate)) === Types.None ? Estimate.Any : estimate;
  }

  private flowOf(fn: CompiledFunction): Flow {
    let flow = this.flows.get(fn);
    if (flow === undefined)
      this.flows.set(fn, (flow = new Flow(fn.ir, [], Estimate.Any, this.ops, this.summaries.summarise)));
    return flow;
  }
}
