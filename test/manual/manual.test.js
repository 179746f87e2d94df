import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { currentReference, REFERENCE } from '../../scripts/reference.js';
import { pagesOf } from '../../scripts/run-manual.js';

const root = fileURLToPath(new URL('../..', import.meta.url));
const proseOf = (file) => readFileSync(file, 'utf8').replace(/^```[^]*?^```/gm, '');

function anchorsOf(file) {
  const headings = [...proseOf(file).matchAll(/^#+ (.*)$/gm)].map(([, heading]) => heading.toLowerCase());
  return headings.map((heading) => heading.replace(/[^\w -]/g, '').replaceAll(' ', '-'));
}

test('the generated tables of the reference are current; `npm run reference` writes them', () => {
  expect(readFileSync(REFERENCE, 'utf8')).toBe(currentReference());
});

test.each([...pagesOf(root), 'CHANGELOG.md'])('every link of %s leads to a file, and to a heading of it', (page) => {
  const links = [...proseOf(join(root, page)).matchAll(/\]\(([\w./-]*)(?:#([\w-]+))?\)/g)];
  const broken = links.filter(([, path, anchor]) => {
    const file = path === '' ? join(root, page) : join(root, dirname(page), path);
    return !existsSync(file) || (anchor !== undefined && !anchorsOf(file).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});
