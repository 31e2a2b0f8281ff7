// What bash has and ADM's BusyBox ash lacks or gets wrong, and how each shows in a syntax tree.
import type { Command, SyntaxNode, Word } from 'unbash';

/**
 * "unreadable": ash stops reading the script there. "fails": the command fails when it is run.
 * "wrong": it runs, with another result. "new": BusyBox 1.31.1 (ADM 4) has it, and 1.19.3 (ADM 2) does not.
 */
export type AshOutcome = 'unreadable' | 'fails' | 'wrong' | 'new';

export interface Construct {
  readonly name: string;
  readonly trouble: AshOutcome;
  /** The portable spelling. For "wrong", it first says what ash does. */
  readonly advice: string;
  readonly makesArrays?: boolean;
  /** A line that shows it. */
  readonly sample: string;
  /** Whether a node is this construct. `text` is the node's own source. */
  readonly shows: (node: SyntaxNode, text: () => string) => boolean;
}

const isCommand = (node: SyntaxNode, names: RegExp): node is Command =>
  node.type === 'Command' && names.test(node.name?.text ?? '');

const command =
  (names: RegExp, argument?: RegExp): Construct['shows'] =>
  (node) =>
    isCommand(node, names) && (!argument || node.args.some(({ text }) => argument.test(text)));

const readsVariable =
  (names: RegExp): Construct['shows'] =>
  (node) =>
    (node.type === 'SimpleExpansion' && names.test(node.text.slice(1))) ||
    // With a default, as in ${EUID:-$(id -u)}, the author has seen to other shells.
    (node.type === 'ParameterExpansion' &&
      names.test(node.parameter) &&
      !node.index &&
      node.operation?.type !== 'Default');

const operation =
  (type: string): Construct['shows'] =>
  (node) =>
    node.type === 'ParameterExpansion' && node.operation?.type === type;

const isBareVariable = ({ parts }: Word): boolean =>
  parts?.length === 1 && /^(Simple|Parameter|Command)Expansion$/.test(parts[0]?.type ?? '');

const AS_WORDS = 'Keep the items in one string, or in the arguments: set -- a b; for item in "$@"; do …; done';

export const CONSTRUCTS: readonly Construct[] = [
  {
    name: 'an array',
    makesArrays: true,
    trouble: 'unreadable',
    sample: 'names=(a b)',
    advice: AS_WORDS,
    shows: (node) => node.type === 'Assignment' && node.value.type === 'ArrayValue',
  },
  {
    name: 'an element of an array',
    trouble: 'fails',
    sample: 'echo "${names[0]}"',
    advice: AS_WORDS,
    shows: (node) => (node.type === 'ParameterExpansion' || node.type === 'Assignment') && node.index !== undefined,
  },
  {
    name: 'a here-string (<<<)',
    trouble: 'unreadable',
    sample: 'cat <<< "$x"',
    advice: 'Write echo "$x" | command, or a here-document.',
    shows: (node) => node.type === 'HereString',
  },
  {
    name: 'process substitution',
    trouble: 'unreadable',
    sample: 'cat <(ls)',
    advice: 'Use a pipe, or a temporary file.',
    shows: (node) => node.type === 'ProcessSubstitution',
  },
  {
    name: 'the arithmetic command (( ))',
    trouble: 'fails',
    sample: '((count++))',
    advice: 'Write count=$((count + 1)), or [ "$count" -gt 1 ].',
    // ash reads ((a; b)) as two subshells, which may be just what is meant.
    shows: (node) =>
      node.type === 'ArithmeticCommand' && !/;|^\s*[a-z]+ +[-/\w"$]/.test(node.body.replace(/ [-/] /g, '+')),
  },
  {
    name: 'a for loop with (( ))',
    trouble: 'unreadable',
    sample: 'for ((i = 0; i < 3; i++)); do :; done',
    advice: 'Write for i in $(seq 0 2); do …; done.',
    shows: (node) => node.type === 'ArithmeticFor',
  },
  {
    name: 'the operator =~',
    trouble: 'fails',
    sample: '[[ "$x" =~ ^a ]]',
    advice: 'Write echo "$x" | grep -qE \'^a\', or a case statement.',
    shows: (node) => node.type === 'TestBinary' && node.operator === '=~',
  },
  {
    name: 'the operator +=',
    trouble: 'fails',
    sample: 'x+=b',
    advice: 'Write x="${x}more".',
    shows: (node) => node.type === 'Assignment' && node.append === true && node.value.type !== 'ArrayValue',
  },
  {
    name: 'a change of case such as ${x^^}',
    trouble: 'fails',
    sample: 'echo "${x^^}"',
    advice: 'Write $(echo "$x" | tr a-z A-Z), or tr A-Z a-z.',
    shows: operation('CaseModification'),
  },
  {
    name: 'a transformation such as ${x@Q}',
    trouble: 'fails',
    sample: 'echo "${x@Q}"',
    advice: 'Use sed or tr.',
    shows: operation('Transform'),
  },
  {
    name: 'an indirect variable such as ${!x}',
    trouble: 'fails',
    sample: 'echo "${!x}"',
    advice: 'Write eval "value=\\$$x".',
    shows: (node) => node.type === 'ParameterExpansion' && node.prefix === '!' && node.parameter !== '' && !node.index,
  },
  {
    name: 'the command declare or typeset',
    makesArrays: true,
    trouble: 'fails',
    sample: 'declare x=1',
    advice: 'Assign plainly, or use local, export or readonly.',
    shows: command(/^(declare|typeset)$/),
  },
  {
    name: 'local with an option such as -a',
    makesArrays: true,
    trouble: 'fails',
    sample: 'f() { local -i x; }; f',
    advice: 'Write local x, with no option.',
    shows: (node) => isCommand(node, /^local$/) && /^-[a-zA-Z]/.test(node.args[0]?.text ?? ''),
  },
  {
    name: 'parentheses in [[ ]]',
    trouble: 'unreadable',
    sample: '[[ ( -f a || -f b ) && -d c ]]',
    advice: 'Write { [ -f a ] || [ -f b ]; } && [ -d c ].',
    shows: (node) => node.type === 'TestGroup',
  },
  {
    name: 'the command pushd or popd',
    trouble: 'fails',
    sample: 'pushd /tmp',
    advice: 'Use a subshell: (cd folder && command).',
    shows: command(/^(pushd|popd)$/),
  },
  {
    name: 'the command shopt',
    trouble: 'fails',
    sample: 'shopt -s nullglob',
    advice: 'Remove it; in a loop over a glob, test [ -e "$file" ].',
    shows: command(/^shopt$/),
  },
  {
    name: 'the command mapfile or readarray',
    makesArrays: true,
    trouble: 'fails',
    sample: 'mapfile lines < /dev/null',
    advice: 'Write while read -r line; do …; done.',
    shows: command(/^(mapfile|readarray)$/),
  },
  {
    name: 'the pipe |&',
    trouble: 'unreadable',
    sample: 'ls |& cat',
    advice: 'Write 2>&1 |.',
    shows: (node) => node.type === 'Pipeline' && node.operators.includes('|&'),
  },
  {
    name: 'the redirection &>>',
    trouble: 'unreadable',
    sample: 'ls &>> /tmp/log',
    advice: 'Write >> file 2>&1.',
    shows: (node) => node.type === 'Redirect' && node.operator === '&>>',
  },
  {
    name: 'a case that falls through (;& or ;;&)',
    trouble: 'unreadable',
    sample: 'case a in a) : ;& b) : ;; esac',
    advice: 'End it with ;; and call a function from both branches.',
    shows: (node) => node.type === 'CaseItem' && node.terminator?.endsWith('&') === true,
  },
  {
    name: 'a trap on ERR, DEBUG or RETURN',
    trouble: 'fails',
    sample: 'trap "echo failed" ERR',
    advice: 'Use set -e with a trap on EXIT that looks at $?.',
    shows: command(/^trap$/, /^(ERR|DEBUG|RETURN)$/),
  },
  {
    name: 'read -a',
    makesArrays: true,
    trouble: 'fails',
    sample: 'echo a | read -a parts',
    advice: 'Name a variable for each field: read -r first rest.',
    shows: command(/^read$/, /^-[rs]*a/),
  },
  {
    name: 'a function name with a hyphen or a dot',
    trouble: 'unreadable',
    sample: 'start-app() { :; }',
    advice: 'Use letters, digits and _ alone, as in start_app.',
    shows: (node) => node.type === 'Function' && /[-.:]/.test(node.name.value),
  },
  {
    name: 'the select statement',
    trouble: 'unreadable',
    sample: 'select x in a; do :; done',
    advice: 'Remove it: a hook has no terminal to ask on.',
    shows: (node) => node.type === 'Select',
  },
  {
    name: 'an extended glob such as !(x)',
    trouble: 'unreadable',
    sample: 'ls !(a)',
    advice: 'Use find, or a case statement.',
    shows: (node) => node.type === 'ExtendedGlob',
  },

  {
    name: 'the keyword function',
    trouble: 'new',
    sample: 'function greet { :; }',
    advice: 'Write name() { …; }.',
    shows: (node, text) => node.type === 'Function' && /^function\s/.test(text()),
  },
  {
    name: 'read -d',
    trouble: 'new',
    sample: 'echo a, | read -d , x',
    advice: 'Turn the delimiter into line ends with tr, and read lines.',
    shows: command(/^read$/, /^-[rs]*d/),
  },
  {
    name: 'a negative offset such as ${x: -1}',
    trouble: 'new',
    sample: 'echo "${x: -1}"',
    advice: 'Write ${x#"${x%?}"}, or use tail -c.',
    shows: (node) =>
      node.type === 'ParameterExpansion' &&
      node.operation?.type === 'Slice' &&
      /^[\s(]*-/.test(node.operation.offset.text),
  },

  {
    name: 'a pattern in [[ ]]',
    trouble: 'wrong',
    sample: '[[ $x == a* ]]',
    advice: 'It compares the pattern as plain text. Write case "$x" in a*) … ;; esac.',
    shows: (node) =>
      node.type === 'TestBinary' &&
      /^[=!]?=$/.test(node.operator) &&
      /[*?]/.test(node.right.text.replace(/"[^"]*"|'[^']*'|\\.|\$\{[^}]*\}|\$\([^)]*\)|\$[*?]/g, '')),
  },
  {
    name: 'an unquoted variable after -n in [[ ]]',
    trouble: 'wrong',
    sample: '[[ -n $x ]]',
    advice: 'The test is true even when the variable is empty. Write [ -n "$x" ].',
    shows: (node) => node.type === 'TestUnary' && node.operator === '-n' && isBareVariable(node.operand),
  },
  {
    name: 'brace expansion',
    trouble: 'wrong',
    sample: 'echo {a,b}',
    advice: 'It keeps the braces as they are. Write each word out, or use seq.',
    shows: (node) => node.type === 'BraceExpansion',
  },
  {
    name: 'printf -v',
    trouble: 'wrong',
    sample: 'printf -v x %s a',
    advice: 'It sets no variable. Write x=$(printf …).',
    shows: (node) => isCommand(node, /^printf$/) && node.args[0]?.text === '-v',
  },
  {
    name: '$EUID',
    trouble: 'wrong',
    sample: 'echo "$EUID"',
    advice: 'The variable is empty. Write $(id -u).',
    shows: readsVariable(/^EUID$/),
  },
  {
    name: '$BASH_SOURCE',
    trouble: 'wrong',
    sample: 'echo "$BASH_SOURCE"',
    advice: 'The variable is empty. Write $0.',
    shows: readsVariable(/^BASH_SOURCE$/),
  },
];
