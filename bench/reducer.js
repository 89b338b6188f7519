// Immutable state updates: object and array spread, rest, defaults and optional chaining.

const handlers = {
  add: (state, { id, ...details }) => ({
    ...state,
    tasks: [...state.tasks.slice(-15), { id, done: false, ...details }],
  }),
  toggle: (state, { id }) => ({
    ...state,
    tasks: state.tasks.map((task) => (task.id === id ? { ...task, done: !task.done } : task)),
  }),
  score: (state, { bonus = 1 }) => ({
    ...state,
    score: state.tasks.reduce((sum, { done, owner }) => sum + (done ? (owner?.level ?? bonus) : 0), state.score),
  }),
};

const reduce = (state, { type, payload = {} }) => handlers[type]?.(state, payload) ?? state;
const dispatch = (state, ...actions) => actions.reduce(reduce, state);

function compute() {
  let state = { tasks: [], score: 0 };
  for (let id = 0; id < 2000; id++) {
    const owner = id % 3 === 0 ? null : { level: id % 5 };
    state = dispatch(
      state,
      { type: 'add', payload: { id, owner } },
      { type: 'toggle', payload: { id: id - (id % 7) } },
      { type: id % 2 === 0 ? 'score' : 'unknown' },
    );
  }
  return state.score;
}

function benchmarkFun() {
  const result = compute();
  if (result !== 3086) throw new Error(`reducer gave ${result}`);
}

benchmarkFun();
