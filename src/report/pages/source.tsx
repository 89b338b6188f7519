/** The source, with the type tests of each line beside it and a mark at each place. */
import type { ComponentChild } from 'preact';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import { byReason, linesOf } from '../explain/model';
import type { ExplainReport, Position, ReasonCount, TestedPlace } from '../explain/model';
import { decimal, groupBy, sum } from '../figures';
import { isOnLine, type Choice } from './choice';

/** A longer file is shown a stretch at a time. */
const STRETCH_LINES = 2000;
const TOKEN = /^(?:[.#]?[\p{ID_Continue}$]+|[-+*/%<>=!&|^?~]+|.)/u;
const MAX_TOKEN_LENGTH = 60;

interface SourceProps {
  readonly report: ExplainReport;
  readonly choice: Choice;
  onPlaces(places: readonly number[]): void;
  onLine(position: Position): void;
}

type NumberedPlace = TestedPlace & { readonly index: number };

function describe(reasons: readonly ReasonCount[]): string {
  return reasons.map(({ reason, count }) => `${decimal(count)} × ${reason}`).join(', ');
}

function marked(text: string, places: readonly NumberedPlace[], { choice, onPlaces }: SourceProps): ComponentChild[] {
  const columns = groupBy(places, ({ position }) => (position as Position).column - 1);
  const starts = [...columns.keys()].sort((a, b) => a - b);
  const parts = starts.flatMap((start, index) => {
    const here = columns.get(start) as NumberedPlace[];
    const rest = text.slice(start, starts[index + 1]);
    const token = TOKEN.exec(rest.slice(0, MAX_TOKEN_LENGTH))?.[0] ?? '';
    const choose = (event: Event) => {
      event.stopPropagation();
      onPlaces(here.map((place) => place.index));
    };
    return [
      <mark
        class={here.some((place) => choice.places.includes(place.index)) ? 'chosen' : undefined}
        title={describe(byReason(here.flatMap(({ reasons }) => reasons)))}
        onClick={choose}
      >
        {token}
      </mark>,
      rest.slice(token.length),
    ];
  });
  return [text.slice(0, starts[0]), ...parts];
}

export function SourcePane(props: SourceProps) {
  const { report, choice, onLine } = props;
  const { position } = choice;
  // Turning to another file or stretch chooses nothing, and lasts until the next choice that has a position.
  const [turn, setTurn] = useState({ file: 0, line: 1, during: undefined as Choice | undefined });
  const view = useRef({ file: 0, line: 1 });
  view.current = turn.during === choice ? turn : (position ?? view.current);
  const { file, line: lineInView } = view.current;
  const lines = useMemo(() => linesOf(report.files[file]), [file]);
  const byFile = useMemo(
    () =>
      groupBy(
        report.places.map((place, index) => ({ ...place, index })),
        (place) => place.position?.file,
      ),
    [],
  );
  const byLine = useMemo(() => groupBy(byFile.get(file) ?? [], (place) => place.position?.line), [file]);
  const scroller = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const frame = scroller.current as HTMLDivElement;
    const line = frame.querySelector<HTMLElement>('.current');
    if (line === null && turn.during !== choice) return;
    const top = (line?.offsetTop ?? 0) - frame.scrollTop;
    if (top < 0 || top > frame.clientHeight - 40) frame.scrollTop += top - frame.clientHeight / 2;
  }, [choice, turn]);

  const first = Math.floor((lineInView - 1) / STRETCH_LINES) * STRETCH_LINES;
  const last = Math.min(first + STRETCH_LINES, lines.length);
  const goTo = (line: number, index = file) => setTurn({ file: index, line, during: choice });
  const testsIn = (places: readonly TestedPlace[] = []) => sum(places.map(({ count }) => count));
  const showLine = (text: string, line: number) => {
    const places = byLine.get(line) ?? [];
    const reasons = byReason(places.flatMap((place) => place.reasons));
    // The logarithm, as the counts span many powers of ten.
    const heat = places.length === 0 ? 0 : Math.log1p(testsIn(places)) / Math.log1p(report.typeTests);
    const end = { file, line, column: text.trimEnd().length };
    return (
      <div class={isOnLine(position, end) ? 'line current' : 'line'} onClick={() => onLine(end)}>
        <span class="number">{line}</span>
        <span class="tests" style={{ '--heat': heat }}>
          {places.length > 0 && decimal(testsIn(places))}
        </span>
        <code>{marked(text, places, props)}</code>
        <span class="reason" title={describe(reasons)}>
          {reasons.map(({ reason }) => reason).join(', ')}
        </span>
      </div>
    );
  };
  return (
    <section class="pane source">
      <header>
        <h2>Source</h2>
        <select aria-label="File" value={file} onChange={(event) => goTo(1, Number(event.currentTarget.value))}>
          {report.files.map(({ name }, index) => (
            <option value={index}>
              {name} ({decimal(testsIn(byFile.get(index)))})
            </option>
          ))}
        </select>
        {position === undefined && (
          <span class="note">The chosen code is the library's, which has no source here.</span>
        )}
      </header>
      <div class="scroller" ref={scroller}>
        {first > 0 && <button onClick={() => goTo(first)}>Earlier lines</button>}
        {lines.slice(first, last).map((text, index) => showLine(text, first + index + 1))}
        {last < lines.length && <button onClick={() => goTo(last + 1)}>Later lines</button>}
      </div>
    </section>
  );
}
