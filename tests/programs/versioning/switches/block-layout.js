// The side that was rare becomes the common one, and loops that are turned run no times or once.
function count(limit, every) {
  for (var i = 0, rare = 0, common = 0; i < limit; i++) {
    if (i % every === 0) rare += i * 0.5;
    else common++;
  }
  return rare + ' ' + common;
}
print(count(60000, 500), count(60000, 1), count(0, 1), count(1, 2));
