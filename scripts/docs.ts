// Writes the pages that are made from the code.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { generatedPages, RULES_FOLDER } from './generated-pages';

const pages = await generatedPages();
rmSync(RULES_FOLDER, { recursive: true, force: true });
mkdirSync(RULES_FOLDER);
for (const [path, text] of pages) writeFileSync(path, text);
