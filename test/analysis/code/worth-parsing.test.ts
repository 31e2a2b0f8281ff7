import { describe, expect, it } from 'vitest';
import { rootsInCode } from '../../../src/analysis/code/code-roots';
import { isWorthParsing } from '../../../src/analysis/code/worth-parsing';

// In each pattern, % stands for the expression within it.
const LANGUAGES = {
  'a.php': {
    start: '<?php\n',
    variable: '$top',
    values: ['%', 'realpath( % )', "isset($q['d'])\n ? $q['d']\n : %", "%.$_GET['d']", "/* it's, so; */ %"],
    assignments: ['$top = %;', 'static $top=\n%;'],
    listings: ['@opendir (\n %\n);', 'new \\DirectoryIterator(%);'],
  },
  'a.py': {
    start: '',
    variable: 'top',
    values: ['%', 'os.environ.get("A", %)', 'a if b(c) else (%)', "(a or # it's so\n %)", 'a or \\\n %'],
    assignments: ['top = % # the start', `top = %${'\nshow(top=top)'.repeat(9)}`],
    listings: ['os.walk(%)', 'Path(%).iterdir()', 'pathlib.Path(%).rglob("*")'],
  },
  'a.js': {
    start: '',
    variable: 'top',
    values: ['%', 'path.join(%, req.query.d)', 'a\n && b\n || %', "x[1]?.y ?? // it's, so\n %"],
    assignments: ['let top = %, z = 1', 'top=%'],
    listings: ['fs.readdir(%, done)', 'serveIndex(%)'],
  },
};

const around = (patterns, inners) => patterns.flatMap((one) => inners.map((inner) => one.split('%').join(inner)));

describe('a file is parsed', () => {
  it.each(Object.entries(LANGUAGES))('however %s brings a root to a listing', async (path, language) => {
    const { start, variable, values, assignments, listings } = language;
    const roots = around(values, ["'/'"]);
    const uses = around(listings, around(values, [variable]));
    const indirect = around(assignments, roots).flatMap((line) => uses.map((use) => `${line}\n${use}`));
    for (const code of [...around(listings, roots), ...indirect]) {
      expect(await rootsInCode({ path, text: `${start}${code}\n` }), code).toMatchObject([{ path: '/' }]);
    }
  });

  it.each(["$c['browse']['root'] = '/';", "define('ROOT_DIR', '/etc');", "$c = ['root_dir'=>'/'];"])(
    'for the setting %s',
    async (code) => {
      expect(await rootsInCode({ path: 'a.php', text: `<?php ${code} scandir($x);` })).toHaveLength(1);
    },
  );
});

it.each([
  ['the root never reaches the listing', "const sep = '/';\nconst dir = home;\nfs.readdir(dir, done);"],
  ['the root is a later argument', "glob(pattern, { cwd: '/' });"],
  ['another function stands between', "const dir = trim(home, '/');\nfs.readdir(dir);"],
  ['the next line has the root', "const dir = home\nconst sep = '/'\nfs.readdir(dir)"],
  ['the variable has many values', `${"e = '/';".repeat(20)}fs.readdir(e);`],
  ['variables lead in a circle', "a = b; b = a; sep = '/'; fs.readdir(a);"],
])('a file is not parsed where %s', (_, text) => {
  expect(isWorthParsing({ path: 'a.js', text })).toBe(false);
});
