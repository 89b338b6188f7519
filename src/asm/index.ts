export * from './assembler';
export { INSTRUCTION_ROOM } from './encoder';
export * from './label-assembler';
export * from './operands';
