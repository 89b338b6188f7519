/** https://tc39.es/ecma402/. Arguments are read and converted here, and the host's `Intl` does the rest. */
import './common';
import './formatters';
import './locale';
import './segmenter';
