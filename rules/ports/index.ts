import type { Rule } from '../../src/lint/rule';
import { hostNetwork } from './host-network';
import { invalidPort } from './invalid';
import { reserved } from './reserved';
import { unregistered } from './unregistered';

export const PORTS_RULES: readonly Rule[] = [reserved, unregistered, invalidPort, hostNetwork];
