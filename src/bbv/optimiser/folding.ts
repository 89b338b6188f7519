/** What a node's inputs decide by themselves. The builder and value numbering both ask it of every node. */
import { Tag, Types, Unit } from '../../runtime/view';
import {
  ARITHMETIC,
  Ask,
  commutes,
  DoubleOp,
  fitsInt32,
  Halves,
  IntOp,
  Low,
  Relation,
  type Graph,
  type Node,
  type Question,
} from '../backend';
import { isAnyInt32, sameBoxed } from '../context';

/** An index below this can be part of a displacement. */
const NEAR_INDEX = 1 << 20;
const WORD_BITS = 32;

/** The low 32 bits of a constant that is no double. */
export function wordOf({ constant }: Node): number | undefined {
  return constant === undefined || constant.tag === Tag.Float64 ? undefined : constant.payload | 0;
}

export function isInt(node: Node, op: IntOp): boolean {
  return node.op === Low.Int && node.detail === op;
}

/** The bare value that a node has boxed, or else the node. */
export function unboxed(node: Node): Node {
  return node.op === Low.Box ? node.inputs[0] : node;
}

function holdsOf(relation: Relation, x: number, y: number): boolean {
  if (relation === Relation.Below) return x >>> 0 < y >>> 0;
  return relation === Relation.Equal ? x === y : relation === Relation.Less ? x < y : x <= y;
}

function answer({ ask, detail, known }: Question, [x, y, z]: readonly Node[]): boolean | undefined {
  if (ask === Ask.HasStackRoom) return undefined;
  const [left, right] = [wordOf(x), y && wordOf(y)];
  const areKnown = left !== undefined && right !== undefined;
  switch (ask) {
    case Ask.Compare:
      if (x === y && !isAnyInt32(x)) return detail === Relation.Equal || detail === Relation.LessOrEqual;
      if (detail === Relation.Equal && x.op === Low.Allocate && right !== undefined) return false;
      return areKnown ? holdsOf(detail, left, right) : undefined;
    case Ask.CompareDoubles:
      if (x.constant && y.constant) return holdsOf(detail, x.constant.payload, y.constant.payload);
      return x === y && x.op === Low.IntToDouble ? detail !== Relation.Less : undefined;
    case Ask.HasBits:
      return areKnown ? (left & right) !== 0 : left === 0 || right === 0 ? false : undefined;
    case Ask.Identical: {
      const [one, other] = [unboxed(x), unboxed(y)];
      if (one === other || (one.types & other.types) === 0) return one === other;
      return one.constant && other.constant ? sameBoxed(one.constant, other.constant) : undefined;
    }
    case Ask.HasTypes: {
      const types = unboxed(x).types & known;
      return (types & detail) === 0 ? false : (types & ~detail) === 0 ? true : undefined;
    }
    case Ask.Fits: {
      if (!areKnown) return right === ARITHMETIC[detail as IntOp].identity || undefined;
      return fitsInt32(ARITHMETIC[detail as IntOp].range(x, y));
    }
    case Ask.Truncates:
      return x.op === Low.IntToDouble || x.op === Low.UnsignedToDouble ? true : undefined;
    case Ask.IsMinusZero: {
      const last = wordOf(z);
      if ((left ?? 0) !== 0 || (right ?? 0) > 0 || (last ?? 0) > 0 || y === z) return false;
      return areKnown && last !== undefined ? (right | last) < 0 : undefined;
    }
    default:
      return undefined;
  }
}

/** Whether a node's test holds, if its inputs tell. */
export function decide({ test, inputs, isNegated }: Node): boolean | undefined {
  const yes = answer(test as Question, inputs);
  return yes === undefined ? undefined : yes !== isNegated;
}

/** `(x << n) | (x >>> 32 - n)` */
function foldRotation(node: Node, left: Node, right: Node): void {
  if (!isInt(left, IntOp.ShiftLeft) || !isInt(right, IntOp.ShiftRightUnsigned) || left.inputs[0] !== right.inputs[0])
    return;
  const count = wordOf(left.inputs[1]) ?? 0;
  if (count > 0 && count < WORD_BITS && wordOf(right.inputs[1]) === WORD_BITS - count) {
    node.become(Low.Int, [...left.inputs], IntOp.RotateLeft);
    node.truncates = left.truncates && right.truncates;
  }
}

function foldInt(graph: Graph, node: Node): Node | undefined {
  const { inputs } = node;
  const op: IntOp = node.detail;
  if (inputs[0].constant !== undefined && commutes(op)) inputs.reverse();
  const [x, y] = inputs;
  const [left, right] = [wordOf(x), wordOf(y)];
  const { fold: compute, identity } = ARITHMETIC[op];
  if (node.test !== undefined) return undefined;
  if (left !== undefined && right !== undefined) return graph.int(compute(left, right));
  if (right !== undefined && right === identity && x.types === Types.Int32) return x;
  if (right === 0 && (op === IntOp.And || op === IntOp.Multiply)) return graph.int(0);
  if (op === IntOp.Or || op === IntOp.Xor) {
    foldRotation(node, x, y);
    if (node.detail === op) foldRotation(node, y, x);
  }
  return undefined;
}

function foldDouble(graph: Graph, { detail, inputs: [x, y] }: Node): Node | undefined {
  if (x.constant === undefined || y.constant === undefined) return undefined;
  const [left, right] = [x.constant.payload, y.constant.payload];
  if (detail === DoubleOp.Add) return graph.double(left + right);
  if (detail === DoubleOp.Subtract) return graph.double(left - right);
  return graph.double(detail === DoubleOp.Multiply ? left * right : left / right);
}

/** A constant index becomes part of the offset, so that equal addresses look alike. */
function foldAccess(graph: Graph, node: Node): void {
  const { inputs } = node;
  const index = wordOf(inputs[1]);
  if (index !== undefined && Math.abs(index) < NEAR_INDEX) {
    node.offset += index << node.shift;
    node.shift = 0;
    inputs[1] = graph.int(0);
    if (inputs[0].op === Low.Absolute) inputs[0] = inputs[0].inputs[0];
  }
  if (node.op === Low.Store && node.detail === Unit.Value) inputs[2] = unboxed(inputs[2]);
}

export function hasIndex({ inputs }: Node): boolean {
  return wordOf(inputs[1]) !== 0;
}

/** Whether an access is of a whole boxed value, though it may touch just a half. */
export function isOfValue({ detail }: Node): boolean {
  return detail === Unit.Value || detail >= Halves.Both;
}

/** Gives a node that can stand for this one, or else may change it into a simpler one. */
export function fold(graph: Graph, node: Node): Node | undefined {
  const { inputs } = node;
  const [x] = inputs;
  switch (node.op) {
    case Low.Int:
      return foldInt(graph, node);
    case Low.Double:
      return foldDouble(graph, node);
    case Low.Absolute:
      return x.constant && x;
    case Low.Unbox:
      return unboxed(x).types === node.types ? unboxed(x) : undefined;
    case Low.TypesOf:
      return x.op === Low.Box ? graph.int(unboxed(x).types) : undefined;
    case Low.IntToDouble:
      return wordOf(x) === undefined ? undefined : graph.double(wordOf(x) as number);
    case Low.UnsignedToDouble:
      return wordOf(x) === undefined ? undefined : graph.double((wordOf(x) as number) >>> 0);
    case Low.NumberToDouble:
      if (unboxed(x).types === Types.Int32) node.become(Low.IntToDouble, [unboxed(x)]);
      return unboxed(x).types === Types.Float64 ? unboxed(x) : undefined;
    case Low.DoubleToInt:
      return x.op === Low.IntToDouble && x.inputs[0].types === Types.Int32 ? x.inputs[0] : undefined;
    case Low.Truncate: {
      const isOfWord = x.op === Low.IntToDouble || x.op === Low.UnsignedToDouble;
      return isOfWord && node.test === undefined && x.inputs[0].types === Types.Int32 ? x.inputs[0] : undefined;
    }
    case Low.Load:
    case Low.Store:
    case Low.MarkCard:
      return void foldAccess(graph, node);
    case Low.Call:
    case Low.Return:
      // These box what they must themselves.
      node.inputs = inputs.map(unboxed);
      return undefined;
    default:
      return undefined;
  }
}
