import type { ValidateFunction } from 'ajv';
import schema from '../../rules/data/settings.schema.json';
import { validatorOf } from '../support/json/validator';

export const validateSettings: ValidateFunction = validatorOf(schema);
