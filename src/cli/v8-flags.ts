import { setFlagsFromString } from 'node:v8';

/**
 * V8 compiles a pattern twice: to bytecode, and to machine code on its second use. A check uses most of its patterns
 * twice, so this saves a twentieth of a small one. Call it once the command's code is loaded, since a changed flag
 * makes Node compile its own modules anew.
 */
export function compilePatternsOnce(): void {
  setFlagsFromString('--no-regexp-tier-up');
}
