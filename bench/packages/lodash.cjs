const _ = require('lodash');
const { installedText } = require('./support/texts.cjs');

const words = _.words(installedText('marked/README.md'));
const rows = _.times(5000, (id) => ({ id, group: id % 7, word: words[id % words.length], sizes: [id, id * 1.5] }));
console.log(_.mapValues(_.groupBy(rows, 'group'), (group) => _.sumBy(group, 'sizes[1]')));
console.log(_.take(_.orderBy(_.toPairs(_.countBy(words, _.toLower)), [1, 0], ['desc']), 5));
console.log(
  _.isEqual(rows, _.cloneDeep(rows)),
  _.uniqBy(rows, 'word').length,
  _.template('<%- text %>')({ text: '<' }),
);
