import { runAction } from './run';

// A step that ends before its verdict must not pass.
process.exitCode = 1;
void runAction().then((passed) => (process.exitCode = passed ? 0 : 1));
