// Whether Compose can read a file, where what is not known of the file cannot explain a fault.
import { isMap, isNode, isScalar, isSeq } from 'yaml';
import { isKnown } from '../shell/values/value';
import { ComposeYaml } from './compose-yaml';
import { syntaxFlaw, type YamlFlaw } from './yaml-errors';

/** A line that starts with what the shell, envsubst or sed replaces. It may become any lines, or none. */
const REPLACED_LINE = /^[ \t]*(?:[\ue000-\ue003$]|[@%_]{1,2}[A-Z][A-Z\d_]*[@%_]|[A-Z][A-Z\d_]+[ \t]*$).*/gm;
/** Docker has templates of its own, such as {{.Name}}, which Compose takes as text. */
const TEMPLATE_TAG = /\{\{(?!\.|json )|\{%|<%|<\?php|(@|%|##)\w{1,60}\1/;
const UNKNOWN_PARTS = /[\ue000-\ue003]/g;

export interface Reading {
  /** Absent where the file cannot be read. */
  readonly yaml?: ComposeYaml;
  /** Set where that is surely the file's own fault. */
  readonly flaw?: YamlFlaw;
  /** Some of the file had to be passed over. */
  readonly isPartial: boolean;
}

const blank = (text: string): string => ' '.repeat(text.length);

/** A slip of spaces often leaves valid YAML of another shape. */
function shapeFlaw(yaml: ComposeYaml): YamlFlaw | undefined {
  const isText = (node: unknown): boolean =>
    isScalar(node) &&
    typeof node.value === 'string' &&
    isKnown(node.value) &&
    !/^(null|~|[A-Z_<>]*)$|\$/.test(node.value);
  const at = (node: unknown, cause: string, advice: string): YamlFlaw[] => {
    const [start = 0] = (isNode(node) && node.range) || [];
    return [{ start, end: start + 1, cause, advice }];
  };
  const services = yaml.roots.flatMap((root) => [...yaml.entries(yaml.field(root, 'services'))]);
  return services.flatMap(([name, service]) => {
    if (name.startsWith('x-')) return [];
    if (isText(service) || isSeq(service))
      return at(service, 'This stands among the services, and is not one', 'Indent its key under its service.');
    // An item that is indented further than the one before it is read as more of its text.
    const joined = yaml
      .items(yaml.field(service, 'ports'))
      .find((port) => isScalar(port) && String(port.value).includes(' - '));
    if (joined) return at(joined, 'This item is not aligned with the next', 'Give both the same spaces.');
    return ['ports', 'volumes'].flatMap((key) => {
      const list = yaml.field(service, key);
      const advice = 'Start each item on a line of its own with "-" and a space.';
      return isText(list) || isMap(list) ? at(list, `This is not the list that "${key}" takes`, advice) : [];
    });
  })[0];
}

export function readCompose(text: string): Reading {
  const yaml = new ComposeYaml(text);
  const hasReplacedLines = text.search(REPLACED_LINE) >= 0;
  const isTemplate = hasReplacedLines || TEMPLATE_TAG.test(text);
  if (yaml.errors.length === 0)
    return { yaml, flaw: isTemplate ? undefined : shapeFlaw(yaml), isPartial: hasReplacedLines };
  const emptied = text.replace(REPLACED_LINE, blank).replace(UNKNOWN_PARTS, blank);
  const second = emptied === text ? yaml : new ComposeYaml(emptied);
  if (second.errors.length === 0) return { yaml: second, isPartial: true };
  return { flaw: isTemplate ? undefined : syntaxFlaw(yaml.errors, text), isPartial: true };
}
