/** The graph of one function's versions, and the context, IR and machine code of the one that is chosen. */
import { useState } from 'preact/hooks';
import type { CodeLine, ExplainedFunction, Position, Version } from '../explain/model';
import { decimal, groupBy, plural } from '../figures';
import { OWNERS } from '../size/model';
import { VersionGraph } from './graph';
import { withoutFolder } from './parts';

/** Beyond this, a layout is slow and no one can read it. */
const MAX_DRAWN = 250;
const ZOOM_STEP = 1.4;

interface Choice {
  readonly graph: readonly Version[];
  onChoose(index: number): void;
}

function hex(offset: number): string {
  return offset.toString(16).padStart(6, '0');
}

/** The versions of one compilation, or of a large one those nearest to the chosen one. */
function versionsAround(graph: readonly Version[], chosen: number, all: readonly number[]): readonly number[] {
  if (all.length <= MAX_DRAWN) return all;
  const neighbours = new Map(all.map((index) => [index, [...graph[index].successors]]));
  for (const index of all) for (const next of graph[index].successors) neighbours.get(next)?.push(index);
  const near = new Set([chosen]);
  for (const index of near) {
    for (const next of neighbours.get(index) ?? []) if (neighbours.has(next) && near.size < MAX_DRAWN) near.add(next);
  }
  return all.filter((index) => near.has(index));
}

/** Where a compilation is opened: at its first version with a type test. */
function firstOfInterest(graph: readonly Version[], indexes: readonly number[]): number {
  const hasTest = (index: number) => graph[index].steps.some(({ code }) => code.some((line) => line.isTypeTest));
  return indexes.find(hasTest) ?? indexes[0];
}

function Instruction({ line, onChoose }: { line: CodeLine; onChoose(index: number): void }) {
  const { offset, text, comment, target } = line;
  const states = [line.isTypeTest && 'type-test', line.isOverwritten && 'overwritten'];
  return (
    <div class={['instruction', ...states].filter(Boolean).join(' ')}>
      <span class="number">{hex(offset)}</span>
      <code>{target === undefined ? text : <button onClick={() => onChoose(target)}>{text}</button>}</code>
      <span class="note" title={comment}>
        {comment}
      </span>
    </div>
  );
}

function Links({ title, indexes, graph, onChoose }: Choice & { title: string; indexes: readonly number[] }) {
  if (indexes.length === 0) return null;
  return (
    <span class="links">
      {title}
      {indexes.map((index) => (
        <button onClick={() => onChoose(index)}>{graph[index].name}</button>
      ))}
    </span>
  );
}

function VersionDetail({ chosen, ...choice }: Choice & { chosen: number }) {
  const { name, context, heading, steps, stubs, successors, isAtLimit } = choice.graph[chosen];
  const predecessors = choice.graph.flatMap((each, index) => (each.successors.includes(chosen) ? [index] : []));
  return (
    <section class="pane detail">
      <header>
        <h2>{name}</h2>
        {isAtLimit && <span class="failure">hit the limit</span>}
        <Links title="from" indexes={predecessors} {...choice} />
        <Links title="to" indexes={successors} {...choice} />
      </header>
      <div class="scroller" key={chosen}>
        <h3>Context</h3>
        <p class="context">
          {context.length === 0 && 'No value is live.'}
          {context.map(([value, facts]) => (
            <code class="chip">
              <b>{value}</b> {facts}
            </code>
          ))}
        </p>
        <h3>IR and machine code</h3>
        <code class="ir">{heading}</code>
        {steps.map(({ ir, code }) => (
          <>
            {ir !== '' && <code class="ir">{ir}</code>}
            {code.map((line) => (
              <Instruction line={line} onChoose={choice.onChoose} />
            ))}
          </>
        ))}
        <h3>{plural(stubs.length, 'stub')} never hit</h3>
        {stubs.map(({ offset, text }) => (
          <div class="stub">
            <span class="number">{hex(offset)}</span> <code>{text}</code>
          </div>
        ))}
      </div>
    </section>
  );
}

interface PanesProps {
  readonly functions: readonly ExplainedFunction[];
  readonly shown: ExplainedFunction;
  onFunction(next: ExplainedFunction): void;
  onPosition(position: Position | undefined): void;
}

function FunctionMenu({ functions, shown, onFunction }: PanesProps) {
  const option = ({ name, location, typeTests }: ExplainedFunction, index: number) => (
    <option value={index}>
      {name} ({withoutFolder(location)}): {plural(typeTests, 'test')}
    </option>
  );
  return (
    <select
      aria-label="Function"
      value={functions.indexOf(shown)}
      onChange={(event) => onFunction(functions[Number(event.currentTarget.value)])}
    >
      {OWNERS.map((owner) => (
        <optgroup label={owner}>{functions.map((each, index) => each.owner === owner && option(each, index))}</optgroup>
      ))}
    </select>
  );
}

export function VersionPanes(props: PanesProps) {
  const { shown, onPosition } = props;
  const graph = shown.graph ?? [];
  const compilations = groupBy(graph.keys(), (index) => graph[index].generation);
  const [chosen, setChosen] = useState(() => firstOfInterest(graph, [...compilations.values()].at(-1) ?? []));
  const [zoom, setZoom] = useState(1);
  const [isEnlarged, setEnlarged] = useState(false);
  const onChoose = (index: number) => {
    setChosen(index);
    onPosition(graph[index].position);
  };
  const all = compilations.get(graph[chosen]?.generation) ?? [];
  const drawn = versionsAround(graph, chosen, all);
  const absence = shown.graph
    ? 'It has no code of its own, as it was always inlined.'
    : `The page had no room for this graph. --function '${shown.name}' includes it.`;
  return (
    <>
      <section class={isEnlarged ? 'pane graph enlarged' : 'pane graph'}>
        <header>
          <h2>Versions</h2>
          <FunctionMenu {...props} />
          {compilations.size > 1 && (
            <select aria-label="Compilation" onChange={(event) => onChoose(Number(event.currentTarget.value))}>
              {[...compilations.values()].map((indexes, index) => (
                <option value={firstOfInterest(graph, indexes)} selected={indexes === all}>
                  {index + 1} of {compilations.size}: {graph[indexes[0]].tier}
                </option>
              ))}
            </select>
          )}
          <button aria-label="Zoom out" onClick={() => setZoom(zoom / ZOOM_STEP)}>
            −
          </button>
          <button aria-label="Zoom in" onClick={() => setZoom(zoom * ZOOM_STEP)}>
            +
          </button>
          <button onClick={() => setEnlarged(!isEnlarged)}>{isEnlarged ? 'Restore' : 'Enlarge'}</button>
        </header>
        {graph.length === 0 ? (
          <p class="scroller note">{absence}</p>
        ) : (
          <VersionGraph {...{ graph, drawn, chosen, zoom, onChoose }} />
        )}
        <footer class="note">
          <span class="key has-tests" /> has a type test <span class="key at-limit" /> hit the limit ·{' '}
          {drawn.length < all.length && `the nearest ${drawn.length} of `}
          {plural(all.length, 'node')} · {decimal(shown.inlineBytes)} bytes inline and {decimal(shown.outlinedBytes)}{' '}
          outlined in the function
        </footer>
      </section>
      {graph.length > 0 && <VersionDetail {...{ graph, chosen, onChoose }} />}
    </>
  );
}
