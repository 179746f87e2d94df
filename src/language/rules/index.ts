import { isInFrames } from '../../terms/term.js';
import type { LanguageDefinition } from '../defined/definition.js';
import { Grammar } from '../defined/grammar.js';
import { languageFrom } from '../defined/index.js';
import type { BuiltIn, Language } from '../language.js';
import type { Limits } from '../space.js';
import { RULES_BOUNDS } from './bounds/index.js';
import { clausesOf } from './clauses.js';
import { rulesExporter } from './code.js';
import { rulesDefinition } from './definition.js';
import { explainRules } from './explain.js';
import { withMargins } from './margins.js';
import { RULES_OPTIONS } from './options.js';
import { isOverParts, overPartsDefinition } from './over-parts.js';
import { rulesProposer } from './proposer.js';
import { RulesSpace } from './space.js';

function formFor({ parts }: Limits, program = ''): Language {
  return parts !== undefined || isOverParts(program) ? overParts : rules;
}

function rulesFrom(definition: LanguageDefinition): BuiltIn<typeof RULES_OPTIONS> {
  const defined = languageFrom(definition, false);
  return {
    ...defined,
    parse: (text, limits) => withMargins(defined.parse(text, limits), text),
    options: RULES_OPTIONS,
    bounds: RULES_BOUNDS,
    proposer: rulesProposer,
    formFor,
    countsFrames: (program) => clausesOf(program).some((clause) => clause.some(({ term }) => isInFrames(term.extent))),
    space: (data, limits) => new RulesSpace(new Grammar(definition, limits), data, limits),
    explain: explainRules,
    exporter: rulesExporter,
  };
}

export const rules = rulesFrom(rulesDefinition);

const overParts = { ...rulesFrom(overPartsDefinition), defaults: { ...rules.defaults, parts: 1 } };
