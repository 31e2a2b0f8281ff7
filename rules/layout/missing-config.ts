import { CONFIG } from '../../src/adm/layout';
import { builderOf, topPathNamed } from '../../src/analysis/builders';
import type { Fault, Rule } from '../../src/lint/rule';
import { controlEntry, controlFolder } from '../../src/package/control';
import { guide } from '../data/authorities';
import { minimalConfig } from '../data/sample-files';

const TEMPLATE = /^config\b.*\b(in|tm?pl|template|j2|jinja2?|m4|erb|dist|example|sample|ya?ml|toml|jsonnet)\b/i;

export const missingConfig: Rule = {
  id: 'layout/missing-config',
  severity: 'error',
  summary: 'CONTROL has no config.json.',
  why: 'It is the one file that every package must have.',
  authority: guide('3.1.1'),
  installerErrors: [-2, -61],
  examples: {
    wrong: { files: { 'CONTROL/config.json': null } },
    right: { files: { 'CONTROL/config.json': minimalConfig() } },
  },
  *check(pkg): Iterable<Fault> {
    const { tree } = pkg;
    const control = controlFolder(tree);
    if (control === undefined || controlEntry(tree, CONFIG)) return;
    const [template, builder] = [topPathNamed(pkg, TEMPLATE), builderOf(pkg)];
    const generator = template ?? builder;
    const misplaced = topPathNamed(pkg, /^config.*\.json(\.txt)?$/i);
    yield {
      at: { file: [misplaced, template].find((path) => path && tree.get(path)) ?? control },
      problem: `${control} has no config.json, from which App Central learns the app's name, version and processor.`,
      advice:
        misplaced && !template
          ? `If ${misplaced} is meant, move it to CONTROL/config.json.`
          : generator
            ? `Run the build first, since it seems to be made ${template ? 'from' : 'by'} ${generator}.`
            : 'If your build writes it, run the build first. Otherwise add one; "asustor-apk init FOLDER" writes a sample.',
    };
  },
};
