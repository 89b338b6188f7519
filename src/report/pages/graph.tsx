/** A graph of versions, laid out by dagre. */
import { Graph, layout, type Point } from '@dagrejs/dagre';
import { useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import type { Version } from '../explain/model';
import { plural } from '../figures';

interface Box extends Point {
  readonly width: number;
  readonly height: number;
}

interface GraphProps {
  readonly graph: readonly Version[];
  /** The indexes of the versions to draw. */
  readonly drawn: readonly number[];
  readonly chosen: number;
  readonly zoom: number;
  onChoose(index: number): void;
}

const CHARACTER_WIDTH = 6.7;
const LINE_HEIGHT = 14;
const PADDING = 6;
const MARGIN = 12;
const MAX_FACTS = 3;
const MAX_TEXT_LENGTH = 30;

/** A version's name, and the types in its context. */
function textOf({ name, context }: Version): string[] {
  const types = context.map(([value, facts]) => `${value}: ${facts.split(' ')[0]}`);
  const shown = types.length > MAX_FACTS ? [...types.slice(1 - MAX_FACTS), `+${types.length - MAX_FACTS + 1}`] : types;
  return [name, ...shown].map((text) => (text.length > MAX_TEXT_LENGTH ? `…${text.slice(-MAX_TEXT_LENGTH)}` : text));
}

function stubText({ stubs }: Version): string[] {
  return stubs.length === 0 ? [] : [`${plural(stubs.length, 'stub')} not hit`];
}

function layOut(graph: readonly Version[], drawn: readonly number[]) {
  const plan = new Graph().setGraph({ rankdir: 'LR', nodesep: 14, ranksep: 26 });
  for (const index of drawn) {
    const lines = [...textOf(graph[index]), ...stubText(graph[index])];
    const width = CHARACTER_WIDTH * Math.max(...lines.map(({ length }) => length)) + 2 * PADDING;
    plan.setNode(String(index), { width, height: LINE_HEIGHT * lines.length + 2 * PADDING });
  }
  for (const index of drawn) {
    const targets = graph[index].successors.map(String).filter((target) => plan.hasNode(target));
    for (const target of targets) plan.setEdge(String(index), target, {});
  }
  layout(plan);
  const boxes = new Map(drawn.map((index) => [index, plan.node(String(index)) as Box]));
  const edges = plan
    .edges()
    .map((edge) => ({ ends: [edge.v, edge.w].map(Number), points: plan.edge(edge).points as Point[] }));
  return { boxes, edges, ...boundsOf([...boxes.values(), ...edges.flatMap(({ points }) => points)]) };
}

/** The size that dagre gives leaves out the edges that go round the nodes. */
function boundsOf(parts: readonly (Point & Partial<Box>)[]) {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const { x, y, width = 0, height = 0 } of parts) {
    left = Math.min(left, x - width / 2 - MARGIN);
    top = Math.min(top, y - height / 2 - MARGIN);
    right = Math.max(right, x + width / 2 + MARGIN);
    bottom = Math.max(bottom, y + height / 2 + MARGIN);
  }
  return { left, top, width: right - left, height: bottom - top };
}

/** Rounds the corners of a line through the points. */
function pathThrough([start, ...rest]: Point[]): string {
  const curves = rest.slice(0, -1).map(({ x, y }, index) => {
    const next = rest[index + 1];
    return `Q${x},${y} ${(x + next.x) / 2},${(y + next.y) / 2}`;
  });
  const end = rest[rest.length - 1];
  return `M${start.x},${start.y}${curves.join('')}L${end.x},${end.y}`;
}

function Node({
  version,
  box,
  isChosen,
  onChoose,
}: {
  version: Version;
  box: Box;
  isChosen: boolean;
  onChoose(): void;
}) {
  const hasTests = version.steps.some(({ code }) => code.some(({ isTypeTest }) => isTypeTest));
  const states = [isChosen && 'chosen', hasTests && 'has-tests', version.isAtLimit && 'at-limit'];
  const facts = textOf(version);
  return (
    <g
      class={['node', ...states].filter(Boolean).join(' ')}
      transform={`translate(${box.x - box.width / 2},${box.y - box.height / 2})`}
      role="button"
      aria-label={version.name}
      tabindex={0}
      onClick={onChoose}
      onKeyDown={({ key }) => key === 'Enter' && onChoose()}
    >
      <rect width={box.width} height={box.height} rx={4} />
      {[...facts, ...stubText(version)].map((text, line) => (
        <text
          class={line === 0 ? 'name' : line < facts.length ? 'fact' : 'stubs'}
          x={PADDING}
          y={PADDING + LINE_HEIGHT * (line + 0.78)}
        >
          {text}
        </text>
      ))}
    </g>
  );
}

export function VersionGraph({ graph, drawn, chosen, zoom, onChoose }: GraphProps) {
  const { left, top, width, height, boxes, edges } = useMemo(() => layOut(graph, drawn), [graph, drawn.join()]);
  const scroller = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const frame = scroller.current as HTMLDivElement;
    const { x, y } = boxes.get(chosen) as Box;
    frame.scrollTo((x - left) * zoom - frame.clientWidth / 2, (y - top) * zoom - frame.clientHeight / 2);
  }, [boxes, chosen, zoom]);
  const drag = ({ buttons, movementX, movementY }: MouseEvent) =>
    buttons === 1 && scroller.current?.scrollBy(-movementX, -movementY);
  return (
    <div class="scroller" ref={scroller}>
      <svg width={width * zoom} height={height * zoom} viewBox={`${left} ${top} ${width} ${height}`} onMouseMove={drag}>
        <marker id="arrow" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="6" markerHeight="6" orient="auto">
          <path d="M0,0L8,4L0,8z" />
        </marker>
        {edges.map(({ ends, points }) => (
          <path class={ends.includes(chosen) ? 'edge chosen' : 'edge'} d={pathThrough(points)} />
        ))}
        {[...boxes].map(([index, box]) => (
          <Node version={graph[index]} box={box} isChosen={index === chosen} onChoose={() => onChoose(index)} />
        ))}
      </svg>
    </div>
  );
}
