'use strict';
// The verifier of the second pass must see each kind of damage that a pass could do.
const assert = require('node:assert/strict');
const { Graph, IntOp, Low } = require('../../src/bbv/backend');
const { X64_REGISTERS } = require('../../src/bbv/backend/x64');
const { allocateRegisters } = require('../../src/bbv/optimiser/register-allocation');
const { analyse } = require('../../src/bbv/optimiser/structure');
const { verifyAllocation, verifyGraph } = require('../../src/bbv/optimiser/verifier');
const { Types } = require('../../src/runtime');

/** `x + (x + y)` */
function sample() {
  const graph = new Graph();
  const block = graph.newBlock(1);
  const [x, y] = [1, 2].map((register) => block.add(graph.newNode(Low.Parameter, Types.Int32, [], register)));
  const inner = block.add(graph.newNode(Low.Int, Types.Int32, [x, y], IntOp.Add));
  const outer = block.add(graph.newNode(Low.Int, Types.Int32, [x, inner], IntOp.Add));
  block.finish(graph.newNode(Low.Return, Types.None, [outer]));
  analyse(graph);
  return { graph, block, x, inner, outer };
}

const DAMAGE = {
  'A value is used where it may not have been made': ({ inner, outer }) => (inner.inputs[1] = outer),
  'Input 1 has the wrong types': ({ inner }) => (inner.types = Types.Float64),
  'A node is out of place': ({ x, inner }) => (inner.replacement = x),
  'A block has the wrong count of successors': ({ block }) => block.successors.push(block),
  'A departure is missing or needless': ({ inner }) => (inner.departure = { values: [] }),
};

describe('the verifier of graphs', () => {
  for (const [message, damage] of Object.entries(DAMAGE)) {
    it(`says: ${message}`, () => {
      const parts = sample();
      verifyGraph(parts.graph);
      damage(parts);
      assert.throws(() => verifyGraph(parts.graph), new RegExp(message));
    });
  }

  it('sees a result take the register of a value that is still needed', () => {
    const { graph, x, inner, outer } = sample();
    graph.layout = graph.blocks;
    allocateRegisters(graph, X64_REGISTERS);
    verifyAllocation(graph, X64_REGISTERS);
    inner.place = outer.places[1] = x.place;
    assert.throws(() => verifyAllocation(graph, X64_REGISTERS), /A value is not in its place/);
  });
});
