export * from './bet-table';
export * from './bets';
export * from './object-model';
