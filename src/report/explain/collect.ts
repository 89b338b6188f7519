/** The type tests and versions of a guest that has run. */
import type { FunctionTemplate, LoggedVersion, PlaceCount, Source, VersionLog } from '../../compiler';
import type { Guest } from '../../engine/guest';
import { groupBy, sum } from '../figures';
import type { Locations } from '../locations';
import { measureFunctions } from '../size/collect';
import { functionName } from '../names';
import { Graphs, type Locator } from './graphs';
import { byReason, byVersion, isNamed } from './model';
import type { ExplainedFunction, Explanation, Holder, TestedPlace } from './model';

/** The inline code of the functions whose graphs a page holds. */
const GRAPH_BUDGET_BYTES = 400_000;

function countOf(tests: readonly { readonly count: number }[] = []): number {
  return sum(tests.map(({ count }) => count));
}

export function explain(guest: Guest, log: VersionLog, locations: Locations, focus: readonly string[]): Explanation {
  const fileIndexes = new Map<Source, number>();
  const locate: Locator = (template, position) => {
    const location = locations.locate(template, position);
    if (location === undefined) return undefined;
    if (!fileIndexes.has(location.source)) fileIndexes.set(location.source, fileIndexes.size);
    return { file: fileIndexes.get(location.source) as number, line: location.line, column: location.column };
  };

  const tests = groupBy(guest.jit.places(), ({ template }) => template);
  const sizes = measureFunctions(guest, log, locations);
  const ranked = guest.jit
    .compiledFunctions()
    .map((fn, index) => ({ fn, size: sizes[index], typeTests: countOf(tests.get(fn.template)) }))
    .sort(
      (a, b) => b.typeTests - a.typeTests || Number(a.size.owner === 'library') - Number(b.size.owner === 'library'),
    );
  const functions = ranked.map(({ fn: { template }, size, typeTests }): ExplainedFunction => {
    const [start, end] = [template.start, template.end].map((position) => locate(template, position));
    return { ...size, start, end, typeTests, graph: undefined };
  });
  const indexes = new Map(ranked.map(({ fn }, index) => [fn.template, index]));
  for (const [template, own] of tests) {
    if (indexes.has(template)) continue;
    indexes.set(template, functions.push(onlyInlined(template, countOf(own), locations, locate)) - 1);
  }

  const groups = [...tests]
    .flatMap(([{ source }, own]) => [...groupBy(own, ({ position }) => (source ? position : 0)).values()])
    .sort((a, b) => countOf(b) - countOf(a));
  const runs = groups.flatMap((group, place) =>
    group.map(({ counter, count }) => [counter, { place, count }] as const),
  );
  const graphs = new Graphs(guest, log, locate, new Map(runs));
  const holderOf = ({ counter, count }: PlaceCount): Holder => {
    const version = log.testOwners.get(counter) as LoggedVersion;
    return { function: indexes.get(version.frame.root.template) as number, version: graphs.indexOf(version), count };
  };
  const places = groups.map((group): TestedPlace => ({
    function: indexes.get(group[0].template) as number,
    position: locate(group[0].template, group[0].position),
    count: countOf(group),
    reasons: byReason(group),
    holders: byVersion(group.map(holderOf)),
  }));

  for (const index of worthDrawing(functions, places, focus)) {
    functions[index] = { ...functions[index], graph: graphs.of(ranked[index].fn) };
  }
  return { files: [...fileIndexes.keys()].map(({ name, text }) => ({ name, text })), functions, places };
}

/** The functions in whose code the most tests ran, and at any cost those that `focus` and its places lead to. */
export function worthDrawing(
  functions: readonly ExplainedFunction[],
  places: readonly TestedPlace[],
  focus: readonly string[],
): number[] {
  const held = groupBy(
    places.flatMap(({ holders }) => holders),
    (holder) => holder.function,
  );
  const opened = new Set(
    places.filter((place) => isNamed(functions[place.function], focus)).map(({ holders }) => holders[0].function),
  );
  let room = GRAPH_BUDGET_BYTES;
  return [...functions.keys()]
    .filter((index) => functions[index].graph === undefined)
    .sort((a, b) => countOf(held.get(b)) - countOf(held.get(a)))
    .filter((index) => {
      const { inlineBytes } = functions[index];
      const isDrawn = inlineBytes <= room || opened.has(index) || isNamed(functions[index], focus);
      if (isDrawn) room -= inlineBytes;
      return isDrawn;
    });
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
