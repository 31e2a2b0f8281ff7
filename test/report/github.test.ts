import fc from 'fast-check';
import { expect, it } from 'vitest';
import { githubReport, inert } from '../../src/report/github';
import { AT_PORT, finding, sourceResult } from '../helpers/results';
import { commandsIn } from '../helpers/workflow-commands';

const commandsFor = (changes) => commandsIn(githubReport([sourceResult([finding(changes)])]));
const hostile = fc.string({
  unit: fc.constantFrom('::', ':', '#', '##[', ']', 'error', ' ', '\u00a0', '\r', '\n', '%0A', ',', '='),
});

it('writes a finding as a command, with its lines to paste', () => {
  expect(githubReport([sourceResult([finding({ ...AT_PORT, severity: 'notice', advice: 'Add:\nchmod 766 x' })])])).toBe(
    '::notice title=config/syntax,file=apps/notes/CONTROL/config.json,line=27,endLine=27,col=14,endColumn=17' +
      '::apps/notes/CONTROL/config.json:27: It is wrong. Add:%0Achmod 766 x\n',
  );
});

it('gives no columns across lines, and no line for a whole file', () => {
  expect(Object.keys(commandsFor({ ...AT_PORT, endLine: 28 })[0])).toEqual([
    'command',
    'title',
    'file',
    'line',
    'endLine',
    'message',
  ]);
  expect(commandsFor({})[0]).not.toHaveProperty('line');
});

it('cuts a message at the length that the runner keeps', () => {
  expect(commandsFor({ problem: '%'.repeat(9000) })[0].message).toHaveLength(4096);
});

it('gives one command on the right file, whatever the text', () => {
  const property = fc.property(hostile, hostile, (name, text) => {
    const commands = commandsFor({ file: `x${name}`, problem: text, advice: text });
    expect(commands).toMatchObject([{ command: 'error', file: `apps/notes/x${name}` }]);
  });
  fc.assert(property, { seed: 1 });
});

it('makes any text inert for the log, and leaves harmless text alone', () => {
  fc.assert(
    fc.property(hostile, (text) => !/^\s*::|##\[|\r/m.test(inert(text))),
    { seed: 1, numRuns: 1000 },
  );
  expect(inert('  7 | Foo::bar ## [x]\nnext')).toBe('  7 | Foo::bar ## [x]\nnext');
});
