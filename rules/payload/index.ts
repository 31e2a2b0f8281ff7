import type { Rule } from '../../src/lint/rule';
import { architecture } from './architecture';
import { brokenLink } from './broken-link';
import { credential } from './credential';
import { glibc } from './glibc';
import { leftover } from './leftover';
import { lfsPointer } from './lfs-pointer';
import { library } from './library';
import { linkAsText } from './link-as-text';
import { nestedPackage } from './nested-package';
import { privateKey } from './private-key';
import { registeredLink } from './registered-link';
import { runBit } from './run-bit';
import { submodule } from './submodule';

export const PAYLOAD_RULES: readonly Rule[] = [
  architecture,
  glibc,
  library,
  brokenLink,
  registeredLink,
  lfsPointer,
  submodule,
  linkAsText,
  runBit,
  leftover,
  nestedPackage,
  privateKey,
  credential,
];
