import test from 'ava';
import { parseAmount } from '../lib/ledger.js';

test('reads an amount', (t) => t.is(parseAmount('1.50'), 150));
test('refuses a word', (t) => void t.throws(() => parseAmount('x')));
