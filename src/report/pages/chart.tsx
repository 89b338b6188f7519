/** One chart, drawn by Chart.js. */
import { BarController, BarElement, CategoryScale, Chart, Legend, LinearScale, LineController } from 'chart.js';
import { LineElement, PointElement, Tooltip, type ChartConfiguration } from 'chart.js';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { decimal, percent, type Figure } from '../figures';

Chart.register(BarController, BarElement, LineController, LineElement, PointElement);
Chart.register(CategoryScale, LinearScale, Legend, Tooltip);

export interface Series {
  readonly label: string;
  readonly values: readonly Figure[];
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

function configurationOf({ labels, series, kind, unit }: Plot): ChartConfiguration<'bar' | 'line'> {
  const stacked = kind === 'stacked';
  const show = (value: Figure) => (unit === undefined ? percent(value) : `${decimal(value)} ${unit}`);
  const shorten = (label: string) => (label.length > MAX_LABEL_LENGTH ? `…${label.slice(-MAX_LABEL_LENGTH)}` : label);
  const datasets = series.map(({ label, values }, index) => {
    const colour = COLOURS[index % COLOURS.length];
    return { label, data: [...values], backgroundColor: colour, borderColor: colour, maxBarThickness: 48 };
  });
  return {
    type: kind === 'line' ? 'line' : 'bar',
    data: { labels: [...labels], datasets },
    options: {
      animation: false,
      maintainAspectRatio: false,
      interaction: { mode: 'index', intersect: false },
      scales: {
        x: { stacked, grid: { display: false }, ticks: { autoSkip: false, callback: (_, at) => shorten(labels[at]) } },
        y: { stacked, beginAtZero: true, ticks: { format: unit === undefined ? { style: 'percent' } : {} } },
      },
      plugins: {
        legend: { display: series.length > 1 || kind !== undefined, position: 'bottom', labels: { boxWidth: 12 } },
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
