#!/usr/bin/env node
import { CommanderError } from 'commander';
import { codeOf, failureOf, reasonOf } from '../support/errors';
import { EXIT, say } from './output';
import { createProgram } from './program';

// A reader such as `head` may close the pipe early, which is no fault.
process.stdout.on('error', (error) => {
  if (codeOf(error) === 'EPIPE') return;
  say(`asustor-apk: Cannot write the report: ${reasonOf(error)}.`);
  process.exit(EXIT.couldNotRun);
});

createProgram()
  .parseAsync()
  .catch((error: unknown) => {
    const isFromCommander = error instanceof CommanderError;
    if (!isFromCommander) say(`asustor-apk: ${failureOf(error)}`);
    process.exitCode = isFromCommander && error.exitCode === 0 ? EXIT.passed : EXIT.couldNotRun;
  });
