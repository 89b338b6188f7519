// Prints the milliseconds that one call of `benchmarkFun` takes once it is warm.
(function () {
  function timePerCall(milliseconds) {
    var start = Date.now();
    var calls = 0;
    var elapsed;
    do {
      benchmarkFun();
      calls++;
      elapsed = Date.now() - start;
    } while (elapsed < milliseconds);
    return elapsed / calls;
  }

  timePerCall(400);
  print('RESULT steady ' + Math.min(timePerCall(150), timePerCall(150), timePerCall(150)));
})();
