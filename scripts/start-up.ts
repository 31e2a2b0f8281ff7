// Changes to the bundled code that make it start sooner. The source means the same without them.
import type { Plugin } from 'rolldown';
import { RULE_IDS } from '../rules/ids';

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
    filter: { id: /[\\/]rules[\\/].*\.ts$/ },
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

export const START_UP_PLUGINS = [listedRuleIds, lazySpawn, lazyExamples, plainExports];
