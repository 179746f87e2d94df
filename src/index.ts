// The public interface. What is exported here keeps working in every later release.
export { loadDataset } from './api/data.js';
export type {
  ApplyOptions,
  FitOptions,
  LawOptions,
  LoadOptions,
  PlotOptions,
  ResumeOptions,
  ScoreOptions,
  SuggestOptions,
  SummaryOptions,
  VerifyOptions,
} from './api/options.js';
export { checkLaws, fit, resume, verify } from './api/search.js';
export { apply, bouts, exportProgram, methods, plot, report, score, suggest, summary } from './api/use.js';
export { InputError } from './base/errors.js';
export type { ArrayData } from './data/arrays.js';
export type { Dataset } from './data/dataset.js';
export type { BoundStats } from './language/bound.js';
export type { Counts } from './objective/tally.js';
export type { SummaryRow } from './present/bout-table.js';
export type { Bout } from './present/bouts.js';
export type { Classifier } from './present/classifier.js';
export type { Evaluation } from './present/predictions.js';
export type { Suggestion } from './present/suggestions.js';
export { readResult } from './result/file.js';
export type { HeldOut } from './result/held-out.js';
export { merge } from './result/merge.js';
export type { Prediction, RecordingScore } from './result/predictions.js';
export type { Result, SizeResult } from './result/result.js';
export type { Verification } from './run/verify/index.js';

export type { Progress, Status } from './search/status.js';

// Custom languages, predicates and objectives are written against these.
export type {
  Call,
  Expression,
  KernelSpace,
  LanguageDefinition,
  Production,
  Sketch,
} from './language/defined/definition.js';
export type { Dive, Kernel, KernelPlan, Workspace } from './language/kernel.js';
export type { PredicateDefinitions } from './language/predicates.js';
export type { Program } from './language/space.js';
export type { ObjectiveDefinition } from './objective/custom.js';
