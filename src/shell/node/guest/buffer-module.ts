/** What `require('buffer')` gives. */
import { Buffer, MAX_LENGTH } from './buffer';
import { atob, btoa } from './text-coding';

const MAX_STRING_LENGTH = 2 ** 29 - 24;

export const bufferModule = {
  Buffer,
  atob,
  btoa,
  kMaxLength: MAX_LENGTH,
  kStringMaxLength: MAX_STRING_LENGTH,
  constants: { MAX_LENGTH, MAX_STRING_LENGTH },
};
