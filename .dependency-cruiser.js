/** The layers of `src`. Each may import only those before it. docs/internals.md says what they hold. */
const LAYERS = [
  'base',
  'domain',
  'objective',
  'options',
  'terms',
  'data',
  'thresholds',
  'propose',
  'language',
  'check',
  'search',
  'result',
  'run',
  'present',
  'api',
  'cli',
];

const layerRules = LAYERS.map((layer, i) => ({
  name: `${layer}-imports-only-earlier-layers`,
  severity: 'error',
  from: { path: `^src/${layer}/` },
  to: { path: '^src/', pathNot: `^src/(${LAYERS.slice(0, i + 1).join('|')})/` },
}));

/** Any folder of `src/language` but these is a language. */
const LANGUAGE = '^src/language/(?!assembly/|code/|defined/)([^/]+)/';

const SEARCHES_OR_BOUNDS = [
  '^src/(search|propose|thresholds)/',
  '^src/language/[^/]+/(bounds|kernel|families|assembly|exact)/',
  '^src/language/(near|rules|defined)/(space|splitter)\\.ts$',
  '^src/objective/contour\\.ts$',
];

export default {
  forbidden: [
    { name: 'no-cycles', severity: 'error', from: {}, to: { circular: true } },
    ...layerRules,
    {
      name: 'a-language-is-known-only-to-the-list',
      severity: 'error',
      comment: 'The checker has a part for each language, and the writer of certificates feeds it.',
      from: { pathNot: [LANGUAGE, '^src/language/index\\.ts$', '^src/(check|search/certify)/'] },
      to: { path: LANGUAGE },
    },
    {
      name: 'the-checker-reaches-nothing-that-searches-or-bounds',
      comment: 'Not even through other files.',
      severity: 'error',
      from: { path: '^src/check/' },
      to: { path: SEARCHES_OR_BOUNDS, reachable: true },
    },
    {
      name: 'languages-do-not-know-each-other',
      severity: 'error',
      from: { path: LANGUAGE },
      to: { path: LANGUAGE, pathNot: '^src/language/$1/' },
    },
    {
      name: 'a-format-is-known-only-to-the-list',
      comment: 'A study is not chosen from the list, as --study names it.',
      severity: 'error',
      from: { pathNot: '^src/data/formats/' },
      to: { path: '^src/data/formats/', pathNot: '/(index|format|study)\\.ts$' },
    },
  ],
  options: {
    // Imports of types count too.
    tsPreCompilationDeps: true,
    doNotFollow: { path: 'node_modules' },
  },
};
