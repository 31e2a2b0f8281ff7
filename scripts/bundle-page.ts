import { build } from 'esbuild';

/** Builds the service's page for browsers. */
export async function bundlePage(): Promise<void> {
  await build({
    entryPoints: ['index.html', 'main.ts', 'style.css'].map((name) => `src/service/page/${name}`),
    outdir: 'dist/service/page',
    loader: { '.html': 'copy' },
    bundle: true,
    minify: true,
    format: 'esm',
    target: 'es2022',
    logLevel: 'warning',
  });
}
