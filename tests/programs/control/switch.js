function classify(value) {
  let path = '';
  switch (value) {
    case -2:
      path += 'a';
    case 0:
      path += 'b';
      break;
    default:
      path += 'default';
    case 1:
    case 2:
      path += 'c';
      break;
    case 3:
      return 'd';
    case 4:
      return 'e';
    case 3:
      return 'repeated';
    case 100:
      return 'f';
    case 2147483647:
      return 'g';
  }
  return path;
}
print([-3, -2, -1, 0, -0, 1, 2, 3, 4, 5, 100, 2147483647, 1.5 + 1.5, 3.5, NaN, '3', null, 3n].map(classify));

function inOrder(value) {
  const tested = [];
  const test = (candidate) => (tested.push(candidate), candidate);
  switch (value) {
    case test('a'):
    default:
    case test('b'):
      tested.push('first');
      break;
    case test('c'):
      tested.push('second');
  }
  return tested.join(' ');
}
print(['a', 'b', 'c', 'd'].map(inOrder));
