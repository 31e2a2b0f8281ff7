import { Ajv, type ValidateFunction } from 'ajv';

export const ajv = new Ajv({
  allErrors: true,
  verbose: true,
  messages: false,
  inlineRefs: false,
  allowUnionTypes: true,
  strictTypes: false,
  code: { source: true, esm: true },
});

/** The bundle replaces each module that calls this with precompiled code: see scripts/precompiled-schemas.ts. */
export function validatorOf(schema: object): ValidateFunction {
  return ajv.compile(schema);
}
