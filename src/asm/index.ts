export * from './assembler';
export { INSTRUCTION_ROOM } from './encoder';
export * from './operands';
