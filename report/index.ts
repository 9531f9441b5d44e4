// An entry point of its own, so that a worker which draws no chart does not load the libraries for them.
export { writeCsv } from './csv.ts';
export { writeReport } from './report.ts';
