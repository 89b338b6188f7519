const semver = require('semver');

const versions = semver.sort(['1.2.3', '1.10.0', '2.0.0-beta.2', '2.0.0-beta.10', '2.0.0', '0.0.9+build', 'v3.1.4']);
for (const range of ['^1.2', '~2.0.0-beta', '>=0.0.1 <1.5 || 3.x', '1.2 - 2', 'nonsense']) {
  console.log(semver.validRange(range), semver.maxSatisfying(versions, range));
}
