import { fileKindsOf } from '../../src/analysis/file-kinds';
import { isVendored } from '../../src/analysis/readable-files';
import { hasTrait } from '../../src/analysis/shell/commands/table';
import { hasArg } from '../../src/analysis/shell/effects';
import { effectsOf, shellOf, usesOf } from '../../src/analysis/shell/life-cycle';
import { severityOf } from '../../src/analysis/shell/queries';
import { shebangOf } from '../../src/analysis/shell/script';
import type { Example, Fault, Rule } from '../../src/lint/rule';
import { isControlScript } from '../../src/package/control';
import { textOf } from '../../src/package/file-text';
import type { Package } from '../../src/package/package';
import { groupBy } from '../../src/support/collections';
import { encodingFaults } from '../../src/support/text';
import { list } from '../../src/support/wording';
import { PUBLIC_PACKAGES, VENDOR_PACKER } from '../data/authorities';
import { postInstall } from '../data/sample-scripts';

const savedAs = (text: string): Example => ({
  files: { ...postInstall('"$APKG_PKG_DIR/bin/setup"').files, 'bin/setup': text },
});
const ADVICE =
  'Save it as UTF-8 with LF line ends and no BOM. In git, "* text=auto eol=lf" in .gitattributes keeps it so.';

function* inControl({ tree }: Package): Iterable<Fault> {
  for (const file of tree.files.filter(({ path }) => isControlScript(tree, path))) {
    const source = textOf(tree, file);
    const odd = list(encodingFaults(source), 'and');
    if (!odd || source.text.includes('\0')) continue;
    const problem = `This script has ${odd}, which the NAS's shell cannot run. Packing puts that right.`;
    yield { at: { file: file.path }, severity: 'notice', problem, advice: ADVICE, fix: { kind: 'resave' } };
  }
}

function* inPayload(pkg: Package): Iterable<Fault> {
  const { tree } = pkg;
  const world = shellOf(pkg);
  const uses = [...effectsOf(pkg, 'command'), ...usesOf(pkg, 'source', 'interpret')];
  const usesByFile = groupBy(uses, ({ path = '' }) => world.entryAt(path));
  const mayBeConverted = effectsOf(pkg, 'edit', 'command').some(
    (effect) => (effect.type === 'command' && effect.name === 'dos2unix') || hasArg(effect, /\\r|\r/),
  );
  const programs = fileKindsOf(tree).scripts.filter(
    ({ path }) => /(^|\/)s?bin\/[^/.]+(\.sh)?$|\.cgi$/.test(path) && !isVendored(path),
  );
  for (const file of new Set([...usesByFile.keys(), ...programs])) {
    if (file?.kind !== 'file' || isControlScript(tree, file.path) || !world.textFileAt(`${world.home}/${file.path}`))
      continue;
    const source = textOf(tree, file);
    const use = usesByFile.get(file)?.[0];
    const shebang = shebangOf(source.text);
    const isShell = use?.type === 'use' || !shebang || hasTrait(shebang.name, 'shell');
    // Other interpreters take CRLF, once the kernel has read the first line.
    const hasCarriageReturns = source.hasCarriageReturns && (isShell || /^[^\n]*\r/.test(source.saved));
    const odd = list(encodingFaults({ ...source, hasCarriageReturns }), 'and');
    if (!odd || source.text.includes('\0')) continue;
    // A shell that reads a file trips over a BOM on the first line alone, and goes on.
    const goesOn = use?.type === 'use' && !hasCarriageReturns && source.encoding === 'UTF-8';
    yield {
      at: { file: file.path },
      severity: use && !goesOn && !mayBeConverted ? severityOf(use) : 'warning',
      problem: `This script has ${odd}, so it fails on the NAS${use ? ' when a hook runs it' : ''}. Packing converts CONTROL/*.sh alone.`,
      advice: ADVICE,
      fix: { kind: 'resave' },
    };
  }
}

export const lineEndings: Rule = {
  id: 'scripts/line-endings',
  severity: 'error',
  summary: 'A script is saved with CRLF, a byte-order mark or UTF-16.',
  why: 'The NAS takes the CR or the mark for a part of a command, and reports "not found". Packing converts CONTROL/*.sh, so there it is a notice. The payload ships as it is: an error where a hook runs the script, else a warning for a program in bin or a CGI script.',
  authority: `${VENDOR_PACKER}; ${PUBLIC_PACKAGES}`,
  installerErrors: [-154],
  about: 'script',
  examples: {
    wrong: { ...savedAs('#!/bin/sh\r\necho Ready\r\n'), caption: 'bin/setup is saved with CRLF.' },
    right: { ...savedAs('#!/bin/sh\necho Ready\n'), caption: 'bin/setup is saved with LF.' },
  },
  check: (pkg) => [...(pkg.origin === 'source' ? inControl(pkg) : []), ...inPayload(pkg)],
};
