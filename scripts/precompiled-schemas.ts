import standaloneCode from 'ajv/dist/standalone';
import type { Plugin } from 'rolldown';
import configSchema from '../rules/data/config.schema.json';
import settingsSchema from '../rules/data/settings.schema.json';
import { ajv } from '../src/support/json/validator';

const VALIDATORS = [
  { file: /src[\\/]analysis[\\/]config[\\/]validator\.ts$/, name: 'validateConfig', schema: configSchema },
  { file: /src[\\/]settings[\\/]validator\.ts$/, name: 'validateSettings', schema: settingsSchema },
];

// Compiled here, in one order, since ajv numbers its variables as it goes.
const COMPILED = VALIDATORS.map(({ file, name, schema }) => ({
  file,
  code: standaloneCode(ajv.addSchema(schema, name), { [name]: name }),
}));

/** Swaps the validators for the code that ajv generates, since compiling them costs more than a whole lint. */
export const precompiledSchemas: Plugin = {
  name: 'precompiled-schemas',
  load: (id) => COMPILED.find(({ file }) => file.test(id))?.code,
};
