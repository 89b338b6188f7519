/** The source, with the type tests of each line beside it and a mark at each place. */
import type { ComponentChild } from 'preact';
import { useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import { byReason, linesOf } from '../explain/model';
import type { ExplainReport, Position, ReasonCount, TestedPlace } from '../explain/model';
import { decimal, groupBy, sum } from '../figures';

/** A longer file is shown a stretch at a time. */
const STRETCH_LINES = 2000;
const TOKEN = /^(?:[.#]?[\p{ID_Continue}$]+|[-+*/%<>=!&|^?~]+|.)/u;
const MAX_TOKEN_LENGTH = 60;

interface SourceProps {
  readonly report: ExplainReport;
  readonly position: Position | undefined;
  onPlace(place: TestedPlace): void;
  onLine(position: Position): void;
  onFile(position: Position): void;
}

function describe(reasons: readonly ReasonCount[]): string {
  return reasons.map(({ reason, count }) => `${decimal(count)} × ${reason}`).join(', ');
}

function marked(text: string, places: readonly TestedPlace[], onPlace: SourceProps['onPlace']): ComponentChild[] {
  const columns = groupBy(places, ({ position }) => (position as Position).column - 1);
  const starts = [...columns.keys()].sort((a, b) => a - b);
  const parts = starts.flatMap((start, index) => {
    const here = columns.get(start) as TestedPlace[];
    const rest = text.slice(start, starts[index + 1]);
    const token = TOKEN.exec(rest.slice(0, MAX_TOKEN_LENGTH))?.[0] ?? '';
    const choose = (event: Event) => {
      event.stopPropagation();
      onPlace(here[0]);
    };
    return [
      <mark title={describe(byReason(here.flatMap(({ reasons }) => reasons)))} onClick={choose}>
        {token}
      </mark>,
      rest.slice(token.length),
    ];
  });
  return [text.slice(0, starts[0]), ...parts];
}

export function SourcePane({ report, position, onPlace, onLine, onFile }: SourceProps) {
  const { file, line: current } = position ?? { file: 0, line: 1 };
  const lines = useMemo(() => linesOf(report.files[file]), [file]);
  const byFile = useMemo(() => groupBy(report.places, (place) => place.position?.file), []);
  const byLine = useMemo(() => groupBy(byFile.get(file) ?? [], (place) => place.position?.line), [file]);
  const scroller = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const frame = scroller.current as HTMLDivElement;
    const line = frame.querySelector<HTMLElement>('.current');
    const top = (line?.offsetTop ?? 0) - frame.scrollTop;
    if (top < 0 || top > frame.clientHeight - 40) frame.scrollTop += top - frame.clientHeight / 2;
  }, [position]);

  const first = Math.floor((current - 1) / STRETCH_LINES) * STRETCH_LINES;
  const last = Math.min(first + STRETCH_LINES, lines.length);
  const goTo = (line: number, index = file) => onFile({ file: index, line, column: 1 });
  const testsIn = (places: readonly TestedPlace[] = []) => sum(places.map(({ count }) => count));
  const showLine = (text: string, line: number) => {
    const places = byLine.get(line) ?? [];
    const reasons = byReason(places.flatMap((place) => place.reasons));
    // The logarithm, as the counts span many powers of ten.
    const heat = places.length === 0 ? 0 : Math.log1p(testsIn(places)) / Math.log1p(report.typeTests);
    return (
      <div
        class={line === current ? 'line current' : 'line'}
        onClick={() => onLine({ file, line, column: text.trimEnd().length })}
      >
        <span class="number">{line}</span>
        <span class="tests" style={{ '--heat': heat }}>
          {places.length > 0 && decimal(testsIn(places))}
        </span>
        <code>{marked(text, places, onPlace)}</code>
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
      </header>
      <div class="scroller" ref={scroller}>
        {first > 0 && <button onClick={() => goTo(first)}>Earlier lines</button>}
        {lines.slice(first, last).map((text, index) => showLine(text, first + index + 1))}
        {last < lines.length && <button onClick={() => goTo(last + 1)}>Later lines</button>}
      </div>
    </section>
  );
}
