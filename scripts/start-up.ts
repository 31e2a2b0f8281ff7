// Changes to the bundled code that make it start sooner. The source means the same without them.
import type { Plugin } from 'rolldown';
import { parseAst } from 'rolldown/parseAst';
import { RULE_IDS } from '../rules/ids';

const RULE_FILE = /[\\/]rules[\\/].*\.ts$/;

/** Commander loads child_process, and with it the network's modules, for a kind of subcommand that we do not have. */
const lazySpawn: Plugin = {
  name: 'lazy-spawn',
  transform: {
    filter: { id: /commander[\\/]lib[\\/]command\.js$/ },
    handler: (code) => code.replace(/require\('node:child_process'\)/, '{ get spawn() { return $&.spawn; } }'),
  },
};

const listedRuleIds: Plugin = {
  name: 'listed-rule-ids',
  load: { filter: { id: /rules[\\/]ids\.ts$/ }, handler: () => `export const RULE_IDS = ${JSON.stringify(RULE_IDS)};` },
};

/** A rule's examples serve the docs, so `lint` need not build them. */
const lazyExamples: Plugin = {
  name: 'lazy-examples',
  transform: {
    filter: { id: RULE_FILE },
    // Prettier lays the key out in one of these two ways.
    handler: (code) => code.replace(/^ {2}examples: (\{.*\}|\{\n[^]*?\n {2}\}),$/gm, 'get examples() { return $1; },'),
  },
};

const EXPORT_GETTER =
  /^Object\.defineProperty\(exports, "([\w$]+)", \{\s*enumerable: true,\s*get: function \(\) \{\s*return ([\w$]+);\s*\}\s*\}\);$/gm;

/** A chunk shares each name through a getter, which a constant or a function does not need. */
const plainExports: Plugin = {
  name: 'plain-exports',
  renderChunk(code) {
    const fixed = new Set(code.match(/(?<=^(?:const|(?:async )?function\*?) )[\w$]+/gm));
    return code.replace(EXPORT_GETTER, (getter, key: string, name: string) =>
      fixed.has(name) ? `exports.${key} = ${name};` : getter,
    );
  },
};

// V8 reads a function twice: it skims it at load, and compiles it at its first call. One in parentheses is compiled
// at load, in one pass. That pays where most functions are called, as in these files and in a rule's check.
const MOSTLY_CALLED = /src[\\/]analysis[\\/](shell[\\/]walk|presence|config[\\/]validator)\b/;
const SELDOM_CHECKED = /rules[\\/](archive|rehearsal|version)[\\/]/;

/** Makes each function of a file a constant, at its top since a declaration holds from there. */
const eagerFunctions: Plugin = {
  name: 'eager-functions',
  transform: {
    filter: { id: MOSTLY_CALLED },
    handler(code) {
      let [constants, rest] = ['', code];
      for (const statement of parseAst(code, { lang: 'ts' }).body.toReversed()) {
        const node = statement.type === 'ExportNamedDeclaration' ? statement.declaration : statement;
        if (node?.type !== 'FunctionDeclaration' || !node.id) continue;
        constants += `${node === statement ? '' : 'export '}const ${node.id.name} = (${code.slice(node.start, node.end)});\n`;
        rest = rest.slice(0, statement.start) + rest.slice(statement.end);
      }
      return constants + rest;
    },
  },
};

const eagerChecks: Plugin = {
  name: 'eager-checks',
  transform: {
    filter: { id: { include: RULE_FILE, exclude: SELDOM_CHECKED } },
    handler: (code) => code.replace(/^ {2}(async )?(\*?)check(\([^]*?\n {2}\}),$/gm, 'check: ($1function$2$3),'),
  },
};

export const START_UP_PLUGINS = [listedRuleIds, lazySpawn, lazyExamples, plainExports, eagerFunctions, eagerChecks];
