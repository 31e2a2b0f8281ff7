import type { Rule } from '../../src/lint/rule';
import { architecture } from './architecture';
import { brokenLink } from './broken-link';
import { glibc } from './glibc';
import { leftover } from './leftover';
import { privateKey } from './private-key';
import { registeredLink } from './registered-link';

export const PAYLOAD_RULES: readonly Rule[] = [architecture, glibc, brokenLink, registeredLink, leftover, privateKey];
