// Builds dist/: the action, the command and the service's worker, in chunks that each loads only when it needs them.
import { chmodSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'rolldown';
import { bundlePage } from './bundle-page';
import { licencesOf } from './licences';
import { precompiledSchemas } from './precompiled-schemas';
import { START_UP_PLUGINS } from './start-up';

/** These and all that they import are one chunk, since each further file, and each call into one, slows `lint`. */
const CHECKING = /src[\\/](run[\\/](check-paths|stamps|targets)|report[\\/]formats)\.ts$/;

rmSync('dist', { recursive: true, force: true });
const { output } = await build({
  input: { index: 'src/action/main.ts', cli: 'src/cli/main.ts', 'service/worker': 'src/service/worker/main.ts' },
  platform: 'node',
  transform: { target: 'node20' },
  // The UMD build of jsonc-parser hides its imports from a bundler.
  resolve: { alias: { 'jsonc-parser': 'jsonc-parser/lib/esm/main.js' } },
  plugins: [precompiledSchemas, ...START_UP_PLUGINS],
  output: {
    dir: 'dist',
    chunkFileNames: 'chunks/[name]-[hash].js',
    // Node loads CommonJS in far less time than ES modules.
    format: 'cjs',
    strict: true,
    dynamicImportInCjs: false,
    codeSplitting: { groups: [{ name: 'check', test: CHECKING }] },
    // One character beyond ASCII makes V8 hold and scan a whole file in two bytes a character.
    minify: { codegen: { removeWhitespace: true, asciiOnly: true } },
    comments: false,
  },
});
await bundlePage();
chmodSync('dist/cli.js', 0o755);
writeFileSync('dist/package.json', '{ "type": "commonjs" }\n');
writeFileSync('dist/licenses.txt', licencesOf(output.flatMap((file) => (file.type === 'chunk' ? file.moduleIds : []))));
