import { languageFrom } from '../defined/index.js';
import type { BuiltIn } from '../language.js';
import { rulesExporter } from './code.js';
import { rulesDefinition } from './definition.js';
import { explainRules } from './explain.js';
import { RULES_OPTIONS } from './options.js';

export const rules: BuiltIn<typeof RULES_OPTIONS> = {
  ...languageFrom(rulesDefinition, false),
  options: RULES_OPTIONS,
  explain: explainRules,
  exporter: rulesExporter,
};
