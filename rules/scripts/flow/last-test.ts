import type { CompoundList, Statement, SyntaxNode } from 'unbash';
import { HOOKS } from '../../../src/adm/life-cycle';
import { hasTrait } from '../../../src/analysis/shell/commands/table';
import { hookScript, shellOf } from '../../../src/analysis/shell/life-cycle';
import { passesStatusOn, spanIn } from '../../../src/analysis/shell/script';
import type { Fault, Rule } from '../../../src/lint/rule';
import { guide } from '../../data/authorities';
import { postInstall } from '../../data/sample-scripts';

const isTest = (node?: SyntaxNode): boolean =>
  node?.type === 'TestCommand' ||
  (node?.type === 'Pipeline' && isTest(node.commands.at(-1))) ||
  (node?.type === 'Command' && hasTrait(node.name?.text ?? '', 'test'));

function bodiesOf(node: SyntaxNode): (CompoundList | undefined)[] {
  if (node.type === 'If') return [node.then, ...node.elif.map(({ then }) => then), node.else];
  if (node.type === 'Case') return node.items.map(({ body }) => body);
  return node.type === 'BraceGroup' || node.type === 'For' ? [node.body] : [];
}

/** The tests that can decide the status of a list of statements. */
function decidingTests(statements: readonly Statement[], functions: Map<string, SyntaxNode>): Statement[] {
  const last = statements.findLast((statement) => !passesStatusOn(statement));
  if (!last || last.background) return [];
  const { command } = last;
  if (isTest(command)) return [last];
  if (command.type === 'AndOr')
    return command.operators.every((one) => one === '&&') && isTest(command.commands[0]) ? [last] : [];
  const name = command.type === 'Command' ? (command.name?.text ?? '') : '';
  const node = functions.get(name) ?? command;
  functions.delete(name);
  return bodiesOf(node).flatMap((body) => decidingTests(body?.commands ?? [], functions));
}

const TEST = '[ -f /tmp/notes.old ] && rm /tmp/notes.old';

export const lastTest: Rule = {
  id: 'scripts/last-test',
  severity: 'warning',
  summary: "A hook's last command is a test that may fail.",
  why: "A script's status is that of its last command. When the test is false the hook exits with 1, and App Central takes that for a failure.",
  authority: guide('4.1'),
  installerErrors: [-154],
  examples: { wrong: postInstall(TEST), right: postInstall(TEST, 'exit 0') },
  *check(pkg): Iterable<Fault> {
    for (const hook of HOOKS.filter((name) => name !== 'start-stop.sh')) {
      const script = hookScript(pkg, hook);
      if (!script || script.errors.length > 0) continue;
      const functions = new Map(
        script.nodes.flatMap((node) => (node.type === 'Function' ? [[node.name.value, node.body] as const] : [])),
      );
      for (const statement of decidingTests(script.ast.commands, functions)) {
        if (!shellOf(pkg).reached.has(statement)) continue;
        yield {
          at: spanIn(script.path, statement.command),
          problem: `This test is the last command of ${hook}. When it is false the hook exits with 1, and App Central reports a failure.`,
          advice: 'End the script with "exit 0", or write the test as if …; then …; fi.',
        };
      }
    }
  },
};
