// The bundle replaces this file with precompiled code: see scripts/precompiled-schemas.ts.
import { Ajv, type ValidateFunction } from 'ajv';
import configSchema from '../../rules/data/config.schema.json';
import settingsSchema from '../../rules/data/settings.schema.json';

export const ajv = new Ajv({
  allErrors: true,
  verbose: true,
  messages: false,
  inlineRefs: false,
  allowUnionTypes: true,
  strictTypes: false,
  code: { source: true, esm: true },
  schemas: { config: configSchema, settings: settingsSchema },
});

export const validateConfig: ValidateFunction = ajv.compile(configSchema);
export const validateSettings: ValidateFunction = ajv.compile(settingsSchema);
