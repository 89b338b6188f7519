/** The old `constants` module, which gathers those of `os`, `fs` and `crypto`. */
import { constantOf } from './absent/constants';

export const constants = Object.freeze(constantOf('constants', undefined));
