import './number';
import './bigint';
import './math';
import './time-zone';
import './date';

export * from './time-zone';
