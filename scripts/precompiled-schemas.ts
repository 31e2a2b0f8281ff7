import standaloneCode from 'ajv/dist/standalone';
import type { Plugin } from 'esbuild';
import configSchema from '../rules/data/config.schema.json';
import settingsSchema from '../rules/data/settings.schema.json';
import { ajv } from '../src/support/json/validator';

const VALIDATORS = [
  { filter: /src[\\/]analysis[\\/]config[\\/]validator\.ts$/, name: 'validateConfig', schema: configSchema },
  { filter: /src[\\/]settings[\\/]validator\.ts$/, name: 'validateSettings', schema: settingsSchema },
];

/** Swaps the validators for the code that ajv generates, since compiling them costs more than a whole lint. */
export const precompiledSchemas: Plugin = {
  name: 'precompiled-schemas',
  setup(build): void {
    // Compiled here, in one order, since ajv numbers its variables as it goes.
    for (const { filter, name, schema } of VALIDATORS) {
      const contents = standaloneCode(ajv.addSchema(schema, name), { [name]: name });
      build.onLoad({ filter }, () => ({ contents }));
    }
  },
};
