/** The front end: from source text to SSA. */
export { compileEval, compileFunction, compileScript } from './compile';
export { EvalSite } from './eval-site';
export { decodeLibrary } from './library/decode';
export { ParseError } from './parse';
export { printFunction } from './print';
export { verifyFunction } from './verify';
