// What is still in use outlives the collections that free all the code around it.
function churn(count) {
  let sum = 0;
  for (let i = 0; i < count; i++) sum += new Function('o', `return [o.a, ${i}.5, 'text${i}', /${i}/].length`)({ a: i });
  return sum;
}

// A generator is suspended in code that a later tier replaces, and nothing else keeps its function.
const suspended = new Function(`
  function* count(from) { for (let i = from; ; i++) yield i + 0.25; }
  const early = count(0);
  early.next();
  const hot = count(0);
  for (let i = 0; i < 200; i++) hot.next();
  return early;`)();

// An error's frames are looked up only when its stack is read.
const error = new Function('return (function thrower() { return new Error("kept"); })()')();

// The variables of an eval's site keep their recorded types after the code that stored them has gone.
const [store, load] = (function () {
  let variable = 1;
  return [(text) => eval(text), () => variable + 1];
})();
store('variable = "text"');

// A caller is linked straight to a callee that goes through its tiers, and handlers are found again.
const callee = new Function('x', 'if (x % 7 === 0) throw x; return x + 1');
function caller(x) {
  try {
    return callee(x);
  } catch (thrown) {
    return -thrown;
  }
}

let total = 0;
for (let round = 0; round < 4; round++) {
  total += churn(300);
  for (let i = 0; i < 40; i++) total += caller(i) + load().length;
  console.log(total, suspended.next().value, load());
}
console.log(/^Error: kept\n +at thrower /.test(error.stack));
