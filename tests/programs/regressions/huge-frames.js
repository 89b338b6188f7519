// A frame that is larger than the slack below the stack limit must not step over the limit.
for (const count of [23000, 31000]) {
  const recurse = Function('recurse', `return recurse(recurse${',0'.repeat(count)});`);
  try { recurse(recurse); } catch (error) { print(error.name); }
}
