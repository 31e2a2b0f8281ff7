import { runAction } from './run';

process.exitCode = (await runAction()) ? 0 : 1;
