/**
 * The compiler, as one module: Babel, the front end, the versioner and the encoder. It needs only ECMAScript, so it can
 * run on any engine. Its embedder gives it the library and a `MachineView`, and then makes the calls of protocol.ts.
 */
export { decodeLibrary } from '../ir';
export { createSession, type SessionEnvironment } from './session';
