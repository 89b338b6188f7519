(function (a, b, c) {
  a = 'a';
  arguments[1] = 'b';
  arguments[2] = 'unmapped';
  print(arguments[0], b, c, arguments.length, Object.keys(arguments).join());
  Object.defineProperty(arguments, 0, { enumerable: false });
  a = 'still mapped';
  print(arguments[0], Object.keys(arguments).join());
  Object.defineProperty(arguments, 0, { writable: false });
  delete arguments[1];
  a = arguments[1] = 'apart';
  print(arguments[0], b);
})(1, 2);
