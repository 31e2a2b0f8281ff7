import type { Rule } from '../../../src/lint/rule';
import { composeSyntax } from './compose-syntax';
import { memoryUnit } from './memory-unit';
import { optionAfterImage } from './option-after-image';

export const CONTAINER_RULES: readonly Rule[] = [composeSyntax, memoryUnit, optionAfterImage];
