import { readdirSync, readFileSync } from 'node:fs';

// The layers of docs/architecture.md, top first. A folder imports only from the rows beneath its own.
const LAYERS = [
  ['src/action', 'src/cli', 'src/service'],
  ['src/report', 'src/fix', 'src/scaffold'],
  ['src/run'],
  ['rules'],
  ['src/lint', 'src/rehearsal'],
  ['src/apk'],
  ['src/analysis'],
  ['src/package'],
  ['src/settings'],
  ['src/adm'],
  ['src/support'],
];

const CODE = '^(src|rules)/.+[.]ts$';
const within = (folders) => `^(${folders.join('|')})/`;

// `serve` is the service's way in, so it stands above the front ends, and the command loads it.
const SERVE = '^src/cli/commands/serve[.]ts$';

// Only the lists of rules import a file that defines one.
const RULE_FILES = readdirSync('rules', { recursive: true })
  .map((name) => `rules/${name.replaceAll('\\', '/')}`)
  .filter((path) => path.endsWith('.ts') && /^export const \w+: Rule = /m.test(readFileSync(path, 'utf8')))
  .map((path) => `^${path.replaceAll('.', '[.]')}$`);

const importsOnly = (name, from, folders) => ({
  name,
  severity: 'error',
  from,
  to: { path: CODE, pathNot: within(folders) },
});

export default {
  forbidden: [
    ...LAYERS.flatMap((row, index) =>
      row.map((folder) =>
        importsOnly(`layer-${folder.replace('src/', '')}`, { path: within([folder]), pathNot: SERVE }, [
          folder,
          ...LAYERS.slice(index + 1).flat(),
        ]),
      ),
    ),
    importsOnly('layer-serve', { path: SERVE }, ['src/cli', 'src/service', ...LAYERS.slice(1).flat()]),
    {
      name: 'in-no-layer',
      severity: 'error',
      from: { path: CODE, pathNot: within(LAYERS.flat()) },
      to: {},
    },
    {
      name: 'product-imports-tooling',
      severity: 'error',
      from: { path: CODE },
      to: { path: within(['test', 'scripts', 'bench']) },
    },
    {
      name: 'programs-know-no-interpreter',
      severity: 'error',
      from: { path: '^src/analysis/shell/commands/' },
      to: { path: '^src/analysis/shell/(walk/|life-cycle|script)' },
    },
    { name: 'no-cycle', severity: 'error', from: { path: CODE }, to: { circular: true } },
    {
      name: 'rule-imports-rule',
      severity: 'error',
      from: { path: '^rules/', pathNot: '/(index|reading)[.]ts$' },
      to: { path: RULE_FILES },
    },
    {
      name: 'rules-are-pure',
      severity: 'error',
      from: { path: '^rules/' },
      to: { dependencyTypes: ['core'], pathNot: '^(node:)?path$' },
    },
  ],
  // Type imports count.
  options: { tsPreCompilationDeps: true, doNotFollow: { path: 'node_modules' } },
};
