/** The type tests and versions of a guest that has run. */
import type { VersionLog } from '../../bbv';
import type { Guest } from '../../engine/guest';
import type { FunctionTemplate, Source } from '../../ir/ir';
import { groupBy, sum } from '../figures';
import type { Locations } from '../locations';
import { measureFunctions } from '../size/collect';
import { functionName } from '../names';
import { Graphs, type Locator } from './graphs';
import { byReason, isNamed, type ExplainedFunction, type Explanation, type TestedPlace } from './model';

/** The inline code of the functions whose graphs a page holds. */
const GRAPH_BUDGET_BYTES = 400_000;

export function explain(guest: Guest, log: VersionLog, locations: Locations, focus: string | undefined): Explanation {
  const fileIndexes = new Map<Source, number>();
  const locate: Locator = (template, position) => {
    const location = locations.locate(template, position);
    if (location === undefined) return undefined;
    if (!fileIndexes.has(location.source)) fileIndexes.set(location.source, fileIndexes.size);
    return { file: fileIndexes.get(location.source) as number, line: location.line, column: location.column };
  };

  const counts = groupBy(guest.jit.places(), ({ template }) => template);
  const testsIn = (template: FunctionTemplate) => sum(counts.get(template)?.map(({ count }) => count) ?? []);
  const sizes = measureFunctions(guest, log, locations);
  const ranked = guest.jit
    .compiledUnits()
    .map((unit, index) => ({ unit, size: sizes[index], typeTests: testsIn(unit.template) }))
    .sort(
      (a, b) => b.typeTests - a.typeTests || Number(a.size.owner === 'library') - Number(b.size.owner === 'library'),
    );

  const graphs = new Graphs(guest, log, locate);
  let room = GRAPH_BUDGET_BYTES;
  const functions = ranked.map(({ unit, size, typeTests }): ExplainedFunction => {
    const { template } = unit;
    const hasGraph = isNamed(size, focus) || unit.inlineBytes <= room;
    if (hasGraph) room -= unit.inlineBytes;
    const [start, end] = [template.start, template.end].map((position) => locate(template, position));
    return { ...size, start, end, typeTests, graph: hasGraph ? graphs.of(unit) : undefined };
  });

  const indexes = new Map(ranked.map(({ unit }, index) => [unit.template, index]));
  const places = [...counts].flatMap(([template, all]): TestedPlace[] => {
    const index =
      indexes.get(template) ?? functions.push(onlyInlined(template, testsIn(template), locations, locate)) - 1;
    return [...groupBy(all, ({ position }) => (template.source ? position : 0))].map(([position, group]) => ({
      function: index,
      position: locate(template, position),
      count: sum(group.map(({ count }) => count)),
      reasons: byReason(group),
    }));
  });
  const files = [...fileIndexes.keys()].map(({ name, text }) => ({ name, text }));
  return { files, functions, places: places.sort((a, b) => b.count - a.count) };
}

/** A function that has run, though it has no code of its own. */
function onlyInlined(
  template: FunctionTemplate,
  typeTests: number,
  locations: Locations,
  locate: Locator,
): ExplainedFunction {
  return {
    name: functionName(template),
    location: locations.label(template),
    owner: locations.isProgram(template) ? 'program' : 'library',
    inlineBytes: 0,
    outlinedBytes: 0,
    blocks: 0,
    versions: 0,
    blocksAtLimit: [],
    start: locate(template, template.start),
    end: locate(template, template.end),
    typeTests,
    graph: [],
  };
}
