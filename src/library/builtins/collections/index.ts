import './iterators';
import './map';
import './set';
import './set-algebra';
import './weak-collections';
import './weak-references';

export * from './iterators';
export * from './map';
export * from './set';
export * from './weak-references';
export * from './weak-table';
