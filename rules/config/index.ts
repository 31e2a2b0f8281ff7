import type { Rule } from '../../src/lint/rule';
import { defaultLang } from './default-lang';
import { deprecatedService } from './deprecated-service';
import { encoding } from './encoding';
import { iconPort } from './icon-port';
import { invalidValue } from './invalid-value';
import { missingKey } from './missing-key';
import { model } from './model';
import { placeholder } from './placeholder';
import { repeatedKey } from './repeated-key';
import { startOrder } from './start-order';
import { syntax } from './syntax';
import { unknownKey } from './unknown-key';
import { versionName } from './version-name';
import { webServer } from './web-server';

export const CONFIG_RULES: readonly Rule[] = [
  syntax,
  encoding,
  missingKey,
  invalidValue,
  versionName,
  unknownKey,
  repeatedKey,
  placeholder,
  model,
  defaultLang,
  webServer,
  deprecatedService,
  iconPort,
  startOrder,
];
