/** The laboratory: what the command line needs to make its three reports. */
export { conduct, warningsOf } from './experiment/conduct';
export { findPrograms } from './experiment/programs';
export { runRecords } from './experiment/records';
export { runsTable, summaryTable } from './experiment/tables';
export { isNamed } from './explain/model';
export type { ExplainReport } from './explain/model';
export { explainProgram } from './explain/request';
export { rankingTables } from './explain/tables';
export { FORMATS, printable, render, toPage, toTerminal } from './formats';
export type { Format } from './formats';
export { RunFailed, Runner } from './runs';
export type { Failure } from './runs';
export { measureSize } from './size/compare';
export { detailTables, functionRecords, totalsTable } from './size/tables';
export type { Probe } from './worker';
