export * from './choose.js';
export { type Compiler, findCompiler } from './compiler.js';
export * from './system-kernel.js';
