/** The page of `lazuli explain`: the ranking beside the source, above a function's graph beside one of its versions. */
import { useState } from 'preact/hooks';
import { byReason, isNamed, placeLabel } from '../explain/model';
import type { ExplainedFunction, ExplainReport, Position, TestedPlace } from '../explain/model';
import { decimal, percent, plural, ratio } from '../figures';
import { mount, Notices, ProvenanceLine, withoutFolder } from './parts';
import { SourcePane } from './source';
import { VersionPanes } from './versions';

const RANKED_PLACES = 200;

function isBefore(a: Position, b: Position): boolean {
  return a.line < b.line || (a.line === b.line && a.column <= b.column);
}

/** The innermost function that has run and holds a position. */
function functionAt(functions: readonly ExplainedFunction[], position: Position): ExplainedFunction | undefined {
  const holds = ({ start, end }: ExplainedFunction) =>
    start?.file === position.file && isBefore(start, position) && isBefore(position, end as Position);
  const byDepth = (a: ExplainedFunction, b: ExplainedFunction) => (isBefore(a.start!, b.start!) ? -1 : 1);
  return functions.filter(holds).sort(byDepth).at(-1);
}

function Ranking(props: { report: ExplainReport; chosen?: TestedPlace; onChoose(place: TestedPlace): void }) {
  const { report, chosen, onChoose } = props;
  const { places, functions, typeTests } = report;
  const reasons = byReason(places.flatMap((place) => place.reasons));
  return (
    <section class="pane ranking">
      <header>
        <h2>Type tests still executed</h2>
      </header>
      <div class="scroller">
        <p class="reasons">
          {reasons.length === 0 ? 'None.' : 'Unknown types came from: '}
          {reasons.map(({ reason, count }) => (
            <span class="chip" title={plural(count, 'test')}>
              {reason} <b>{percent(ratio(count, typeTests))}</b>
            </span>
          ))}
        </p>
        {places.slice(0, RANKED_PLACES).map((place) => (
          <button class="place" aria-pressed={place === chosen} onClick={() => onChoose(place)}>
            <span class="count" style={{ backgroundSize: `${(100 * place.count) / places[0].count}% 100%` }}>
              {decimal(place.count)}
            </span>
            <span class="name">{functions[place.function].name}</span>
            <span class="note location" title={placeLabel(report, place)}>
              <bdi>{withoutFolder(placeLabel(report, place))}</bdi>
            </span>
            <span class="reason">{place.reasons.map(({ reason }) => reason).join(', ')}</span>
          </button>
        ))}
        {places.length > RANKED_PLACES && (
          <p class="note">The source shows {plural(places.length - RANKED_PLACES, 'more place')}.</p>
        )}
      </div>
    </section>
  );
}

function ExplainPage({ report }: { report: ExplainReport }) {
  const { functions, places, focus } = report;
  const first = functions.find((each) => (focus === undefined ? each.owner === 'program' : isNamed(each, focus)))!;
  const [shown, setShown] = useState(first);
  const [place, setPlace] = useState(places.find((each) => functions[each.function] === first));
  const [position, setPosition] = useState(place?.position ?? first.start);
  const showPosition = (next: Position | undefined) => next && setPosition(next);
  const choosePlace = (next: TestedPlace) => {
    setPlace(next);
    setShown(functions[next.function]);
    showPosition(next.position);
  };
  const chooseLine = (next: Position) => {
    setPosition(next);
    setShown(functionAt(functions, next) ?? shown);
  };
  const chooseFunction = (next: ExplainedFunction) => {
    setShown(next);
    showPosition(next.start);
  };
  return (
    <main class="workbench">
      <header>
        <h1>{report.program.map(withoutFolder).join(' ')}</h1>
        <p>
          <b>{plural(report.typeTests, 'type test')}</b> under <code>{report.preset}</code>, limit {report.maxvers}
        </p>
        <ProvenanceLine provenance={report.provenance} />
        <Notices report={report} />
      </header>
      <Ranking report={report} chosen={place} onChoose={choosePlace} />
      <SourcePane report={report} position={position} onPlace={choosePlace} onLine={chooseLine} onFile={setPosition} />
      <VersionPanes
        key={functions.indexOf(shown)}
        functions={functions}
        shown={shown}
        onFunction={chooseFunction}
        onPosition={showPosition}
      />
    </main>
  );
}

mount(ExplainPage);
