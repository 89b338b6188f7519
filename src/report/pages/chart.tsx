/** One chart, drawn by Chart.js. */
import { BarController, BarElement, CategoryScale, Chart, Legend, LinearScale, LineController } from 'chart.js';
import {
  LineElement,
  PointElement,
  Tooltip,
  type ChartConfiguration,
  type ChartDataset,
  type LegendItem,
} from 'chart.js';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { decimal, percent, type Figure } from '../figures';

Chart.register(BarController, BarElement, LineController, LineElement, PointElement);
Chart.register(CategoryScale, LinearScale, Legend, Tooltip);

export interface Series {
  readonly label: string;
  readonly values: readonly Figure[];
  /** Other readings of the same thing: broken lines beside a line, or marks across a bar. The plot's note names them. */
  readonly companions?: readonly Series[];
}

export interface Plot {
  readonly title: string;
  readonly note: string;
  readonly labels: readonly string[];
  readonly series: readonly Series[];
  readonly kind?: 'line' | 'stacked';
  /** Without one, the values are fractions and are shown as percentages. */
  readonly unit?: string;
  readonly isWide?: boolean;
}

const COLOURS = '#26619c #e69f00 #009e73 #cc79a7 #56b4e9 #d55e00 #7a5195 #8c8c8c #1b1b1b #b5bd00 #8c564b #17becf'.split(
  ' ',
);
const MAX_LABEL_LENGTH = 24;
const DASHES = [
  [7, 4],
  [2, 3],
];
/** A bar of which only the end shows, in front of the others. */
const MARK = { backgroundColor: 'transparent', borderColor: 'black', borderWidth: { top: 2, bottom: 2 }, order: -1 };

type Dataset = ChartDataset<'bar' | 'line'>;

function datasetsOf({ label, values, companions = [] }: Series, index: number, kind: Plot['kind']): Dataset[] {
  const colour = COLOURS[index % COLOURS.length];
  const stack = kind === 'stacked' ? undefined : label;
  const main = { label, data: [...values], backgroundColor: colour, borderColor: colour, maxBarThickness: 48, stack };
  const others = companions.map((each, at) => ({
    ...main,
    label: `${label}, ${each.label}`,
    data: [...each.values],
    ...(kind === 'line' ? { borderDash: DASHES[at], borderWidth: 1.5, pointRadius: 2 } : MARK),
  }));
  return [main, ...others];
}

function configurationOf({ labels, series, kind, unit }: Plot): ChartConfiguration<'bar' | 'line'> {
  const stacked = kind === 'stacked';
  const show = (value: Figure) => (unit === undefined ? percent(value) : `${decimal(value)} ${unit}`);
  const shorten = (label: string) => (label.length > MAX_LABEL_LENGTH ? `…${label.slice(-MAX_LABEL_LENGTH)}` : label);
  const groups = series.map((each, index) => datasetsOf(each, index, kind));
  const datasets = groups.flat();
  const groupAt = ({ datasetIndex = 0 }: LegendItem) => groups.find(([main]) => main === datasets[datasetIndex]);
  const toggle = (item: LegendItem, chart: Chart) => {
    for (const each of groupAt(item) ?? []) chart.setDatasetVisibility(datasets.indexOf(each), item.hidden === true);
    chart.update();
  };
  return {
    type: kind === 'line' ? 'line' : 'bar',
    data: { labels: [...labels], datasets },
    options: {
      animation: false,
      maintainAspectRatio: false,
      interaction: { mode: 'index', intersect: false },
      scales: {
        // The bars of one `stack` share a place on this axis.
        x: {
          stacked: true,
          grid: { display: false },
          ticks: { autoSkip: false, callback: (_, at) => shorten(labels[at]) },
        },
        y: { stacked, beginAtZero: true, ticks: { format: unit === undefined ? { style: 'percent' } : {} } },
      },
      plugins: {
        legend: {
          display: series.length > 1 || kind !== undefined,
          position: 'bottom',
          labels: { boxWidth: 12, filter: (item) => groupAt(item) !== undefined },
          onClick: (_, item, { chart }) => toggle(item, chart),
        },
        tooltip: { callbacks: { label: ({ dataset, raw }) => `${dataset.label}: ${show(raw as Figure)}` } },
      },
    },
  };
}

export function ChartCard({ plot }: { plot: Plot }) {
  const canvas = useRef<HTMLCanvasElement>(null);
  useLayoutEffect(() => {
    const chart = new Chart(canvas.current as HTMLCanvasElement, configurationOf(plot));
    return () => chart.destroy();
  }, [plot]);
  return (
    <section class={plot.isWide ? 'card wide' : 'card'}>
      <h2>{plot.title}</h2>
      <p class="note">{plot.note}</p>
      <div class="chart">
        <canvas ref={canvas} role="img" aria-label={plot.title} />
      </div>
    </section>
  );
}
