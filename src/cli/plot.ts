import { CONFIG_OPTIONS } from '../api/options.js';
import { checkEnding } from '../base/endings.js';
import { InputError } from '../base/errors.js';
import { figureOn } from '../present/figures/index.js';
import { behavioursFound } from '../present/findings.js';
import { BOUT_OPTIONS, FIGURE_OPTIONS } from '../present/options.js';
import { durationCautions } from '../present/text/cautions.js';
import { EACH_ANIMAL_OPTIONS, PROGRAM_OPTIONS, SEVERAL_OPTIONS } from './classify.js';
import { command, OUT_OPTIONS } from './command.js';
import { emitterOf, tell } from './emit.js';
import { prepare, RECORDING_SECTIONS } from './prepare.js';

export const plotCommand = command({
  usage: 'plot <result.json> <data...> --figure NAME --out figure.svg',
  summary: 'Draw an ethogram, durations by group, their agreement with the labels, or the program',
  example: 'optsynth plot result.json --study study.csv --figure groups --by treatment --out groups.svg',
  argumentsBeforeData: 1,
  sections: {
    ...RECORDING_SECTIONS,
    'Program:': { ...PROGRAM_OPTIONS, ...SEVERAL_OPTIONS, ...EACH_ANIMAL_OPTIONS },
    'Bouts:': BOUT_OPTIONS,
    'Output:': { ...FIGURE_OPTIONS, ...OUT_OPTIONS, ...CONFIG_OPTIONS },
  },
  async run(files, options) {
    if (options.out === undefined && process.stdout.isTTY)
      throw new InputError('Name the figure with --out figure.svg.');
    checkEnding(options.out, 'SVG');
    const { findings, inputs } = await prepare(files, options, 'optional');
    const emit = emitterOf(options, inputs, 'SVG');
    tell(durationCautions(behavioursFound(findings)));
    await emit([await figureOn(findings, options)]);
    return 0;
  },
});
