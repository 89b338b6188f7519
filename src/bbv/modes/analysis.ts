/**
 * The `analysis` mode, after section 3.3 of the thesis's chapter 5. With versioning off, the one version of each place
 * keeps the types that a flow analysis of its function has proved, instead of nothing.
 */
import { FunctionFlag, Parameter } from '../../ir/ir';
import { Types } from '../../runtime/tags';
import type { Compiler } from '../compiler';
import type { Unit } from '../unit';
import { setOf, TypeSet, typesIn } from './abstract-ops';
import { Flow } from './flow';
import type { Summariser, Summary } from './flow';

const UNDEFINED = setOf(Types.Undefined);

export class Analysis {
  private readonly flows = new Map<Unit, Flow>();
  /** By an operator and the types of its operands. Undefined while it is in the making, which ends a recursion. */
  private readonly summaries = new Map<string, Summary | undefined>();

  constructor(private readonly compiler: Compiler) {}

  /** What a name can hold at the place being compiled, on every path. */
  typesOf(name: number): Types {
    const { site, block, index } = this.compiler;
    if (site.isInlinedLibrary || name < site.base || name >= site.firstArgument) return Types.Any;
    const set = this.flowOf(site.unit).states.get(block.instructions[index])?.[name - site.base] ?? TypeSet.Any;
    // The compiler works a little ahead of the guest, and so may reach a place that no run can.
    const types = typesIn(set);
    return ((this.compiler.context.names[name]?.types ?? Types.Any) & types) === 0 ? Types.Any : types;
  }

  /** Tells the context what the analysis knows. */
  narrowContext(): void {
    const { context, registers } = this.compiler;
    context.names.forEach((value, name) => {
      if (value?.isBoxed) registers.narrow(value, this.typesOf(name));
      registers.endInstruction();
    });
  }

  private flowOf(unit: Unit): Flow {
    let flow = this.flows.get(unit);
    if (flow === undefined) this.flows.set(unit, (flow = new Flow(unit.ir, [], TypeSet.Any, this.summarise)));
    return flow;
  }

  /** The analysis sees into just what the compiler inlines: any other call may return anything. */
  private readonly summarise: Summariser = (libraryFunction, inputs) => {
    const { units } = this.compiler;
    const callee = units.ofId(libraryFunction);
    if ((callee.template.flags & FunctionFlag.Inline) === 0) return undefined;
    const key = `${libraryFunction} ${inputs.join()}`;
    if (!this.summaries.has(key)) {
      this.summaries.set(key, undefined);
      const passed = [...new Array<TypeSet>(Parameter.First).fill(UNDEFINED), ...inputs];
      this.summaries.set(key, new Flow(units.lower(callee).ir, passed, UNDEFINED, this.summarise).summary);
    }
    return this.summaries.get(key);
  };
}
