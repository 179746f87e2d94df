// A figure as a file of its own.
import { InputError } from '../../base/errors.js';
import { isLearnt } from '../../language/index.js';
import { behavioursFound, withoutUnseenFrames, type Behaviour, type Finding } from '../findings.js';
import type { FigureOptions } from '../options.js';
import { checkHasBouts } from '../predictions.js';
import { agreementPanels } from './agreement.js';
import { COLUMN, stacked, textPanel, type Panel } from './draw.js';
import { ethogramPanels } from './ethogram.js';
import { groupPanels } from './groups.js';
import { programPanels } from './program.js';

function agreementOfAll(behaviours: readonly Behaviour[]): Panel[] {
  const labelled = behaviours.filter(({ data, isRest }) => data.labels && !isRest);
  if (labelled.length === 0)
    throw new InputError(
      '--figure agreement needs labels. Name them with --labels or in a --study, and give no --each-animal.',
    );
  return labelled.flatMap((behaviour) => [textPanel(behaviour.behavior, 'bold'), ...agreementPanels(behaviour)]);
}

function programsOfAll(findings: readonly Finding[]): Panel[] {
  if (findings[0].animals) throw new InputError('The program is the same for each animal, so leave out --each-animal.');
  return findings.map(withoutUnseenFrames).flatMap((finding) => {
    const { legend, signals } = programPanels(finding);
    if (signals.length === 0) throw new InputError('The program reads no feature, so there is nothing to draw.');
    const program = isLearnt(finding.classifier.language) ? [] : finding.classifier.program.split('\n');
    return [...program.map((line) => textPanel(line, 'normal')), legend, ...signals.flat()];
  });
}

function panelsOf(findings: readonly Finding[], { figure = 'ethogram', by }: FigureOptions): Panel[] {
  if (by !== undefined && figure !== 'groups') throw new InputError('--by is for --figure groups.');
  if (figure === 'program') return programsOfAll(findings);
  for (const { runnable } of findings) checkHasBouts(runnable);
  const behaviours = behavioursFound(findings);
  if (figure === 'groups') return groupPanels(behaviours, by);
  return figure === 'agreement' ? agreementOfAll(behaviours) : ethogramPanels(behaviours);
}

export function svgOf(findings: readonly Finding[], options: FigureOptions): string {
  const { text } = stacked(panelsOf(findings, options), COLUMN.pixels, COLUMN.millimetres);
  return `<?xml version="1.0" encoding="UTF-8"?>\n${text}\n`;
}
