// Higgs's looping benchmarks end by loading its timer. Ours runs instead.
load = function () {};
