// Builds dist/: the action and the command, in chunks that each loads only when it needs them.
import { chmodSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { bundlePage } from './bundle-page';
import { licencesOf } from './licences';
import { precompiledSchemas } from './precompiled-schemas';

// Bundled CommonJS libraries call require() for Node's own modules.
const REQUIRE =
  "import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);";

rmSync('dist', { recursive: true, force: true });
const { metafile } = await build({
  entryPoints: { index: 'src/action/main.ts', cli: 'src/cli/main.ts', 'service/worker': 'src/service/worker/main.ts' },
  outdir: 'dist',
  chunkNames: 'chunks/[name]-[hash]',
  bundle: true,
  splitting: true,
  minify: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  // The UMD build of jsonc-parser hides its imports from a bundler.
  alias: { 'jsonc-parser': 'jsonc-parser/lib/esm/main.js' },
  banner: { js: REQUIRE },
  legalComments: 'none',
  plugins: [precompiledSchemas],
  metafile: true,
  logLevel: 'warning',
});
await bundlePage();
chmodSync('dist/cli.js', 0o755);
writeFileSync('dist/package.json', '{ "type": "module" }\n');
writeFileSync('dist/licenses.txt', licencesOf(Object.keys(metafile.inputs)));
