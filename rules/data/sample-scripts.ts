// Shorthand for the examples of rules, and for tests.
import type { Example } from '../../src/lint/rule';

export const sh = (...lines: readonly string[]): string => ['#!/bin/sh', ...lines, ''].join('\n');

export const postInstall = (...lines: readonly string[]): Example => ({
  files: { 'CONTROL/post-install.sh': sh(...lines) },
});

/** A start-stop.sh that runs these lines on start. */
export const onStart = (...lines: readonly string[]): Example => ({
  files: {
    'CONTROL/start-stop.sh': sh(
      'APP=/usr/local/AppCentral/notes',
      'case "$1" in',
      '  start)',
      ...lines.map((line) => `    ${line}`),
      '    ;;',
      '  stop) killall notesd ;;',
      'esac',
    ),
  },
});

/** This program as bin/notesd, and a start-stop.sh that starts it. */
export const startedProgram = (program: Buffer): Example => ({
  files: { ...onStart('"$APP/bin/notesd" >/dev/null 2>&1 &').files, 'bin/notesd': program },
});

export const withDocker = (example: Example): Example => ({
  ...example,
  config: { general: { depends: ['docker-ce (>= 20.10)'] }, ...example.config },
});
