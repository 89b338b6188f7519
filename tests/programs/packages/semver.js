const semver = require('semver');

const versions = ['1.2.3', '1.10.0', '2.0.0-beta.2', '2.0.0-beta.10', '2.0.0', '0.0.9+build', 'v3.1.4'];
print(semver.sort(versions));
for (const range of ['^1.2', '~2.0.0-beta', '>=0.0.1 <1.5 || 3.x', '1.2 - 2', 'nonsense']) {
  print(semver.validRange(range), semver.maxSatisfying(versions, range));
}
print(semver.inc('1.2.3', 'prerelease', 'rc'), semver.diff('1.2.3', '1.3.0'), semver.subset('^1.2.3', '1.x'));
console.log(semver.coerce('release 4.5'));
