// Optimised code is left by a new path, by a bet that breaks under its frames, and by exceptions that it catches.
var scale = 2;
function Account(id) { this.id = id; this.balance = 0; }
function audit(account, i) {
  if (i === 90000) scale = 0.5;
  if (i > 80000 && i % 1000 === 0) throw new RangeError('turn ' + i);
  return arguments.length + account.id;
}
var audits = [audit, audit.bind(null), (a, i) => audit(a, i), (a, i) => audit(a, i) + 0, (a, i) => 0 + audit(a, i), audit.bind(1)];
function run(accounts, count) {
  var total = 0, caught = 0, half = 0.5;
  for (var i = 0; i < count; i++) {
    var account = accounts[i & 1], made = { step: i, half: (half += 1) };
    try {
      account.balance += audits[i % 6](account, i) * scale;
    } catch (error) {
      caught += error.message.length + made.step;
    }
    if (i > 70000 && i % 7 === 0) total += made.half;
    switch (i > 75000 ? i & 7 : i & 3) {
      case 0: total += 1; break;
      case 1: total += 2; break;
      case 2: total -= 1; break;
      case 3: break;
      case 4: total ^= 1; break;
      case 5: total += made.step; break;
      default: total--;
    }
  }
  return [total, caught, accounts[0].balance, accounts[1].balance].join();
}
print(run([new Account(1), new Account(2)], 100000));
