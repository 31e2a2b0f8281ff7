import type { ValidateFunction } from 'ajv';
import schema from '../../../rules/data/config.schema.json';
import { validatorOf } from '../../support/json/validator';

export const validateConfig: ValidateFunction = validatorOf(schema);
