import './constructor';
import './visiting';
import './searching';
import './mutating';
import './copying';
import './sorting';
import './joining';
import './iterator';

export * from './access';
export * from './constructor';
export * from './iterator';
export * from './joining';
export * from './loops';
export * from './merge-sort';
export * from './searching';
export * from './storage';
