import { distance } from 'fastest-levenshtein';

const STEM = 'asustorapk';
const DATA_FILE = /^(.+?)(?:[._-]?(?:rc|config|settings))?(?:\.(?:json[c5]?|jsn|josn|ya?ml|toml)){1,2}(?:\.txt)?$/;

/** Whether a file's name is that of the settings, or what someone might write for it. */
export function resemblesSettings(name: string): boolean {
  const lower = name.toLowerCase();
  const stem = (DATA_FILE.exec(lower)?.[1] ?? /^(.+)rc$/.exec(lower)?.[1] ?? '').replace(/[ ._-]/g, '');
  // asustor-apps.json is more likely a list of them.
  return distance(stem, STEM) <= 2 && !/apps?$/.test(stem);
}
