import { applyCommand } from './apply.js';
import type { Command } from './command.js';
import { exportCommand } from './export.js';
import { featuresCommand } from './features.js';
import { fitCommand } from './fit.js';
import { mergeCommand } from './merge.js';
import { methodsCommand } from './methods.js';
import { plotCommand } from './plot.js';
import { reportCommand } from './report.js';
import { resumeCommand } from './resume.js';
import { scoreCommand } from './score.js';
import { suggestCommand } from './suggest.js';
import { summaryCommand } from './summary.js';
import { verifyCommand } from './verify.js';

export const COMMANDS = new Map<string, Command>([
  ['fit', fitCommand],
  ['apply', applyCommand],
  ['score', scoreCommand],
  ['summary', summaryCommand],
  ['report', reportCommand],
  ['plot', plotCommand],
  ['suggest', suggestCommand],
  ['methods', methodsCommand],
  ['export', exportCommand],
  ['features', featuresCommand],
  ['verify', verifyCommand],
  ['resume', resumeCommand],
  ['merge', mergeCommand],
]);
