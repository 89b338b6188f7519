/** The page of `lazuli explain`: the ranking beside the source, above a function's graph beside one of its versions. */
import { useState } from 'preact/hooks';
import { fullName } from '../configuration';
import { byReason, placeLabel, type ExplainReport } from '../explain/model';
import { decimal, percent, plural, ratio } from '../figures';
import { chooseLine, choosePlaces, firstChoice } from './choice';
import { mount, Notices, ProvenanceLine, withoutFolder } from './parts';
import { SourcePane } from './source';
import { VersionPanes } from './versions';

const RANKED_PLACES = 200;

function Ranking(props: { report: ExplainReport; chosen: readonly number[]; onChoose(place: number): void }) {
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
        {places.slice(0, RANKED_PLACES).map((place, index) => (
          <button class="place" aria-pressed={chosen.includes(index)} onClick={() => onChoose(index)}>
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
  const [choice, setChoice] = useState(() => firstChoice(report));
  return (
    <main class="workbench">
      <header>
        <h1>{report.program.map(withoutFolder).join(' ')}</h1>
        <p>
          <b>{plural(report.typeTests, 'type test')}</b> under {fullName(report)}
        </p>
        <ProvenanceLine provenance={report.provenance} />
        <Notices report={report} />
      </header>
      <Ranking report={report} chosen={choice.places} onChoose={(place) => setChoice(choosePlaces(report, [place]))} />
      <SourcePane
        report={report}
        choice={choice}
        onPlaces={(places) => setChoice(choosePlaces(report, places))}
        onLine={(position) => setChoice(chooseLine(report, choice, position))}
      />
      <VersionPanes report={report} choice={choice} onChoice={setChoice} />
    </main>
  );
}

mount(ExplainPage);
