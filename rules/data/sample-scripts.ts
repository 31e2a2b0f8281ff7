// Shorthand for the examples of rules, and for tests.
import type { Example } from '../../src/lint/rule';

export const sh = (...lines: readonly string[]): string => ['#!/bin/sh', ...lines, ''].join('\n');

export const postInstall = (...lines: readonly string[]): Example => ({
  files: { 'CONTROL/post-install.sh': sh(...lines) },
});

/** A start-stop.sh that has these branches. */
export const startStopWith = (...branches: readonly string[]): Example => ({
  files: { 'CONTROL/start-stop.sh': sh('case "$1" in', ...branches, 'esac') },
});

/** A start-stop.sh that runs these lines on start. */
export function onStart(...lines: readonly string[]): Example {
  const branches = ['  start)', ...lines.map((line) => `    ${line}`), '    ;;', '  stop) killall notesd ;;'];
  return {
    files: { 'CONTROL/start-stop.sh': sh('APP=/usr/local/AppCentral/notes', 'case "$1" in', ...branches, 'esac') },
  };
}

/** This program as bin/notesd, and a start-stop.sh that starts it. */
export const startedProgram = (program: Buffer): Example => ({
  files: { ...onStart('"$APP/bin/notesd" >/dev/null 2>&1 &').files, 'bin/notesd': program },
});

export const withDocker = (example: Example): Example => ({
  ...example,
  config: { general: { depends: ['docker-ce (>= 20.10)'] }, ...example.config },
});

/** An app that ADM's web server serves, with its page in this folder. */
export const webApp = (folder: string): Example => ({
  config: {
    'adm-desktop': { app: { type: 'webserver' } },
    register: { prerequisites: { 'enable-service': ['httpd'] } },
  },
  files: { [`${folder}/index.html`]: '<p>Notes</p>\n' },
});

export const linkedInBin = (name: string): Example => ({
  config: { register: { 'symbolic-link': { '/bin': [name] } } },
});
