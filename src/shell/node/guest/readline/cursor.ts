/** The functions of `readline` that write a terminal's escape sequences. */
import { codedError, invalidValue, requireFunction } from '../errors';
import { ticks } from '../event-loop';

type Target = { write(text: string, callback?: unknown): unknown } | null | undefined;

const sequence = (body: string) => `\x1b[${body}`;

function send(target: Target, text: string, callback: unknown): unknown {
  if (callback !== undefined) requireFunction('callback', callback);
  if (target && text !== '') return target.write(text, callback);
  if (callback !== undefined) ticks.push(() => (callback as Callback)(null));
  return true;
}

export function cursorTo(target: Target, x?: unknown, y?: unknown, callback?: unknown): unknown {
  if (typeof y === 'function') return cursorTo(target, x, undefined, y);
  if (Number.isNaN(x)) throw invalidValue('x', x);
  if (Number.isNaN(y)) throw invalidValue('y', y);
  if (!target || (typeof x !== 'number' && typeof y !== 'number')) return send(target, '', callback);
  if (typeof x !== 'number') {
    throw codedError(TypeError, 'ERR_INVALID_CURSOR_POS', 'Cannot set cursor row without setting its column');
  }
  return send(target, sequence(typeof y === 'number' ? `${y + 1};${x + 1}H` : `${x + 1}G`), callback);
}

export function moveCursor(target: Target, dx: number, dy: number, callback?: unknown): unknown {
  const move = (by: number, back: string, on: string) =>
    by < 0 ? sequence(-by + back) : by > 0 ? sequence(by + on) : '';
  return send(target, move(dx, 'D', 'C') + move(dy, 'A', 'B'), callback);
}

export function clearLine(target: Target, direction: number, callback?: unknown): unknown {
  return send(target, sequence(direction < 0 ? '1K' : direction > 0 ? '0K' : '2K'), callback);
}

export function clearScreenDown(target: Target, callback?: unknown): unknown {
  return send(target, sequence('0J'), callback);
}
