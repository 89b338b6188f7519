'use strict';
// Compares the listing of a plain run with that of a counted one, whose code lies at other addresses.
const assert = require('node:assert/strict');
const { CODE_SIZE } = require('../../src/runtime/layout');

const LINE =
  /^(?:([\da-f]{8}) {2}(.*)| +; overwritten: ([\da-f]{8}) {2}(.*)| +; (\d+ bytes of data) at ([\da-f]{8})|(function .*))/;
const NUMBER = /-?0x[\da-f]+/g;
const isCounter = (line) => /^add qword ptr \[r15\+0x[\da-f]+\], 1\b/.test(line?.text);
const isJump = ({ text }) => /^(j\w+|call) (0x[\da-f]+|\d)$/.test(text);
const targetOf = ({ text }) => Number(text.split(' ')[1]);

function parse(listing) {
  return listing.split('\n').flatMap((line) => {
    const match = LINE.exec(line);
    if (match === null) return [];
    const offset = parseInt(match[1] ?? match[3] ?? match[6], 16);
    return [{ offset, text: match[2] ?? match[4] ?? match[5] ?? match[7], isOverwritten: match[3] !== undefined }];
  });
}

/** The lines that are no part of counting, and where each address leads once the counters there have been passed. */
function lessCounters(lines) {
  const kept = [];
  const leadsTo = new Map();
  let isOutOfLine = false;
  for (let index = 0; index < lines.length; index++) {
    const line = lines[index];
    if (Number.isNaN(line.offset)) isOutOfLine = line.text.endsWith(', out of line');
    if (!isCounter(line)) {
      kept.push(line);
    } else if (isOutOfLine && lines[index + 1].text.startsWith('jmp')) {
      // Counters that were all of a block's code have been moved here, with a jump and its padding.
      leadsTo.set(line.offset, targetOf(lines[index + 1]));
      index += 2;
    } else if (!line.isOverwritten) {
      leadsTo.set(line.offset, line.offset + 8);
    } else if (line.offset === lines[index - 1].offset && lines[index + 1].text.startsWith('jmp')) {
      // In the plain run this patch has taken the place of the jump that follows.
      index++;
    }
  }
  const resolve = (address) => (leadsTo.has(address) ? resolve(leadsTo.get(address)) : address);
  return { kept, resolve };
}

/** Gives the number of instructions, and of the counters that were left out. */
function assertSameLessCounters(plainListing, countedListing) {
  const plain = parse(plainListing);
  const all = parse(countedListing);
  const { kept: counted, resolve } = lessCounters(all);
  assert.ok(!plain.some(isCounter));
  const near = (lines, index) => lines.slice(Math.max(0, index - 6), index + 4).map(({ text }) => text);
  const expect = (holds, index) => holds || assert.deepEqual(near(counted, index), near(plain, index)) || assert.fail();
  plain.forEach((line, index) => {
    // A patch covers a counter in place of an instruction, and what it covers is listed as it was first emitted.
    const isDead = line.isOverwritten || counted[index]?.isOverwritten;
    const formOf = ({ text }) => text.replace(NUMBER, '#').replace(/^j(?!mp)\w+/, (name) => (isDead ? 'jcc' : name));
    expect(formOf(line) === formOf(counted[index] ?? { text: '' }), index);
  });
  assert.equal(counted.length, plain.length);

  const twins = new Map(plain.map(({ offset }, index) => [offset, counted[index].offset]).reverse());
  /** Stubs that no function owns are not listed, so their addresses are paired as they are met. */
  const areTwins = (address, other) => (twins.get(address) ?? twins.set(address, other).get(address)) === other;
  plain.forEach((line, index) => {
    if (line.isOverwritten || counted[index].isOverwritten || line.text.startsWith('function')) return;
    if (isJump(line)) return expect(areTwins(targetOf(line), resolve(targetOf(counted[index]))), index);
    const others = counted[index].text.match(NUMBER);
    (line.text.match(NUMBER) ?? []).forEach((number, place) => {
      if (number === others[place]) return;
      // A constant or a table is addressed back from the heap, and a coroutine stores where it resumes.
      const [first, second] = [number, others[place]].map((each) => parseInt(each, 16));
      expect(first < 0 ? areTwins(CODE_SIZE + first, CODE_SIZE + second) : twins.get(first) === second, index);
    });
  });
  return { instructions: plain.length, counters: all.filter(isCounter).length };
}

module.exports = { assertSameLessCounters };
