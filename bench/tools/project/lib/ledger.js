'use strict';
const { EventEmitter } = require('node:events');
const { readFile } = require('node:fs/promises');

function parseAmount(text) {
  const match = /^(-?)(\d+)(?:\.(\d\d))?$/.exec(text.trim());
  if (match === null) throw new RangeError(`'${text}' is no amount`);
  return (match[1] ? -1 : 1) * (Number(match[2]) * 100 + Number(match[3] ?? 0));
}

function formatAmount(cents) {
  return new Intl.NumberFormat('en-GB', { style: 'currency', currency: 'GBP' }).format(cents / 100);
}

class Ledger extends EventEmitter {
  #balances = new Map();

  static async read(path) {
    const ledger = new Ledger();
    for (const line of (await readFile(path, 'utf8')).trim().split('\n')) {
      const [from, to, amount] = line.split(',');
      ledger.transfer(from, to, parseAmount(amount));
    }
    return ledger;
  }

  balanceOf(account) {
    return this.#balances.get(account) ?? 0;
  }

  transfer(from, to, cents) {
    this.#balances.set(from, this.balanceOf(from) - cents).set(to, this.balanceOf(to) + cents);
    if (this.balanceOf(from) < 0) this.emit('overdrawn', from);
  }

  statement() {
    return [...this.#balances]
      .sort(([a], [b]) => a.localeCompare(b))
      .map(([account, cents]) => `${account.padEnd(10)}${formatAmount(cents).padStart(12)}`);
  }
}

module.exports = { Ledger, formatAmount, parseAmount };
