/** The layers of `src`. Each may import only those before it. docs/architecture.md says what they hold. */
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

export default {
  forbidden: [
    { name: 'no-cycles', severity: 'error', from: {}, to: { circular: true } },
    ...layerRules,
    {
      name: 'a-language-is-known-only-to-the-list',
      severity: 'error',
      from: { pathNot: [LANGUAGE, '^src/language/index\\.ts$'] },
      to: { path: LANGUAGE },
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
