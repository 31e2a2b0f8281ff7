import standaloneCode from 'ajv/dist/standalone';
import type { Plugin } from 'esbuild';
import { ajv } from '../src/json/validators';

/** Swaps the validators for the code that ajv generates, since compiling them costs more than a whole lint. */
export const precompiledSchemas: Plugin = {
  name: 'precompiled-schemas',
  setup(build): void {
    build.onLoad({ filter: /src[\\/]json[\\/]validators\.ts$/ }, () => ({
      contents: standaloneCode(ajv, { validateConfig: 'config', validateSettings: 'settings' }),
    }));
  },
};
