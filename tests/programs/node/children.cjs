const { exec, execFile, execFileSync, execSync, fork, spawn, spawnSync } = require('node:child_process');
const { once } = require('node:events');
const { text } = require('node:stream/consumers');
const { promisify } = require('node:util');

const facts = ({ code, signal, killed, stdout, stderr, message }) => ({ code, signal, killed, stdout, stderr, message });

function ofWaiting() {
  console.log(execSync('echo $A', { env: { A: 'a b' }, encoding: 'utf8' }), execFileSync('cat', { input: 'in' }));
  process.env.FROM_GUEST = 'yes';
  console.log(spawnSync('sh', ['-c', 'echo $FROM_GUEST; pwd; echo e >&2; exit 3'], { cwd: '/', encoding: 'utf8' }).output);
  const { error, status } = spawnSync('no-such-program', ['x']);
  console.log(error.code, error.syscall, error.spawnargs, status, spawnSync('sleep', ['5'], { timeout: 20 }).error.code);
  for (const bad of [() => execSync('echo why >&2; exit 4', { stdio: 'pipe' }), () => spawn('a\0'), () => spawn(1), () => spawn('ls', { stdio: 'x' })]) {
    try {
      bad();
    } catch (error) {
      console.log(error.status, error.code, error.message);
    }
  }
}

async function ofPipes() {
  const cat = spawn('cat');
  const events = [];
  for (const name of ['spawn', 'exit', 'close']) cat.on(name, (...values) => events.push([name, ...values]));
  cat.stdin.end('x'.repeat(300000));
  const [echoed] = await Promise.all([text(cat.stdout), once(cat, 'close')]);
  console.log(echoed.length, events, cat.spawnargs, cat.exitCode);
  const first = spawn('printf', ['b\\na\\n']);
  console.log(await text(spawn('sort', { stdio: [first.stdout, 'pipe', 'inherit'] }).stdout));
  const missing = spawn('no-such-program');
  const closed = new Promise((resolve) => missing.on('close', resolve));
  console.log((await once(missing, 'error'))[0].message, missing.pid, await closed);
  const sleeper = spawn('sleep', ['5'], { stdio: 'ignore' });
  console.log(sleeper.kill('SIGKILL'), await once(sleeper, 'exit'), sleeper.killed, sleeper.kill());
  console.log(await text(spawn('sh', ['-c', 'echo third >&3'], { stdio: [0, 1, 2, 'pipe'] }).stdio[3]));
}

async function ofGathering() {
  console.log(await promisify(exec)('echo out; echo err >&2'));
  console.log(await promisify(execFile)('sh', ['-c', 'echo why >&2; exit 2']).catch(facts));
  console.log(await promisify(exec)('exec sleep 5', { timeout: 20 }).catch(facts));
  console.log((await promisify(exec)('echo 123456789', { maxBuffer: 4 }).catch(facts)).stdout);
  console.log((await promisify(execFile)('sleep', ['5'], { signal: AbortSignal.timeout(10) }).catch(facts)).code);
  console.log(await new Promise((resolve) => execFile('echo', ['b'], { encoding: 'buffer' }, (...all) => resolve(all))));
}

async function ofForks() {
  for (const [serialization, message] of [['json', { when: new Date(0) }], ['advanced', new Map([[1n, Buffer.from('b')]])]]) {
    const child = fork(`${__dirname}/fixtures/echo-child.cjs`, ['argument'], { serialization, execArgv: [] });
    child.send(message);
    console.log((await once(child, 'message'))[0]);
    child.disconnect();
    console.log(await once(child, 'exit'), child.connected);
    console.log(await new Promise((resolve) => child.send('late', (error) => resolve(error.code))));
  }
}

(async () => {
  for (const part of [ofWaiting, ofPipes, ofGathering, ofForks]) await part();
})();
