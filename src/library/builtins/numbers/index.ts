import './number';
import './bigint';
import './math';
import './time-zone';
import './date';

export * from './bigint-cells';
export * from './bigint-conversions';
export * from './bigint-operators';
export * from './time-zone';
