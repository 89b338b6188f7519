const names = ['$1', '$2', '$9', 'input', 'lastMatch', 'lastParen', 'leftContext', 'rightContext', '$_', '$&'];
const show = () => print(JSON.stringify(names.map((name) => RegExp[name])));

const regExp = /(\d+)-(x)?/;
regExp.test('a 12-x b');
show();
regExp.test('no match');
show();
'1- 22- 333-.'.replace(/(\d+)-/g, '');
show();
RegExp.input = 5;
show();
