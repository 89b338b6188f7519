// Runs the Octane suites that have been loaded, and prints their scores.
BenchmarkSuite.RunSuites({
  NotifyResult: function (name, score) {
    print('RESULT ' + name + ' ' + score);
  },
  NotifyError: function (name, error) {
    throw error;
  },
});
