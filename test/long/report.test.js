import { existsSync, statSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import Papa from 'papaparse';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { randomFrom } from '../../scripts/random.js';
import { fromArrays } from '../../src/data/arrays.js';
import { featureOf, startsOf } from '../../src/data/dataset.js';
import { explainQuivr } from '../../src/language/quivr/explain.js';
import { fit, loadDataset, report } from '../../src/index.js';
import { inProject, optsynth, scratch } from '../support/command.js';

const { folder, file } = scratch();
const executablePath = ['/usr/bin/chromium', '/usr/bin/chromium-browser'].find(existsSync);
const random = randomFrom(8);
const NAME = '</svg></pre><img src=x onerror="window.hit=1">&amp;';
const WHO = '<script>window.hit=1</script>';

test('the parts of a query are marked on the frames that belong to them in some match', () => {
  const data = fromArrays({ trajectories: [[9, 1, 1, 5, 9, 5, 1].map((x) => [x])] });
  const parts = (match) =>
    explainQuivr('always(f0 <= 1) ; any ; always(f0 >= 9)', data, match)
      .partsOf(0)
      .map((part) => part.join(''));
  expect(parts('anywhere')).toEqual(['0110000', '0011000', '0000100']);
  expect(parts('whole')).toEqual(['0000000', '0000000', '0000000']);
});

test.each([1, 10_000])('a million frames of noise in %d trajectories stay under 5 MB', async (count) => {
  const small = { trajectories: [[[0.4], [0.6]]], labels: [[0, 1]] };
  const result = await fit(small, { language: 'rules', threads: 1 });
  const names = Array.from({ length: count }, (_, i) => `clip ${i}`);
  const features = [featureOf({ column: 'f0' }, new Float64Array(1e6).map(random))];
  const labels = new Uint8Array(1e6).map(() => 2 * random());
  const page = await report(result, {
    ...fromArrays(small),
    features,
    labels,
    names,
    starts: startsOf(names.map(() => 1e6 / count)),
  });
  expect(Buffer.byteLength(page)).toBeLessThan(5e6);
  expect(page).toContain('on 1,000,000 frames');
});

test('a language of your own has a report too', async () => {
  const { default: language } = await import('../../examples/toy.js');
  const data = await loadDataset(inProject('examples/mice.csv'), {
    id: 'clip',
    label: 'contact',
    features: 'distance',
  });
  expect(await report(await fit(data, { language }), data, { language })).toMatch(/<pre>map\(distance[^]*Within 0.01/);
});

describe.skipIf(!executablePath)('in Chromium (skipped without it)', () => {
  let browser;
  beforeAll(async () => void (browser = await chromium.launch({ executablePath })));
  afterAll(() => browser?.close());

  test.each(['rules', 'near', 'quivr'])(
    '%s: names full of HTML stay text, and nothing is fetched',
    async (language) => {
      // Trajectory 7 is the only one with wrong labels.
      const rows = Array.from({ length: 80 }, (_, i) => {
        const [id, x] = [i >> 3, language === 'quivr' ? (i >> 3) % 2 : i % 2];
        return [`${WHO}${id}`, 5 * x + (i % 3), id === 7 ? 1 - x : x];
      });
      file(`${language}.csv`, Papa.unparse([['id', NAME, WHO], ...rows]));
      await optsynth(
        [
          'fit',
          `${language}.csv`,
          '--id',
          'id',
          '--label',
          WHO,
          '--language',
          language,
          '--folds',
          '2',
          '--out',
          'r.json',
        ],
        folder,
      );
      expect((await optsynth(`report r.json ${language}.csv --out r.html`, folder)).status).toBe(0);

      const page = await browser.newPage();
      const events = [];
      for (const event of ['request', 'console', 'pageerror'])
        page.on(event, (what) => events.push(what.url?.() ?? String(what)));
      const url = pathToFileURL(file('r.html')).href;
      await page.goto(url);
      expect([events, await page.locator('script, img').count(), await page.evaluate('window.hit')]).toEqual([
        [url],
        0,
        undefined,
      ]);
      expect(await page.title()).toContain(WHO);
      for (const part of ['pre', 'ol']) expect(await page.locator(part).innerText()).toContain(NAME);
      expect(await page.locator('.lanes figcaption').first().innerText()).toContain(`${WHO}7: `);
      expect(await page.locator('.pair svg').count()).toBeGreaterThanOrEqual(4);
      expect(await page.locator('body').innerText()).toMatch(
        /Held-out F1[^]*predicted true[^]*Within 0.01[^]*Proved optimal/,
      );
      expect(await page.evaluate('document.documentElement.scrollWidth <= innerWidth')).toBe(true);
      await page.pdf({ path: file('r.pdf') });
      expect(statSync(file('r.pdf')).size).toBeGreaterThan(10_000);
    },
  );
});
