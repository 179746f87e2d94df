// The public interface. What is exported here keeps working in every later release.
export { apply, bouts, score } from './api/apply.js';
export type { ApplyOptions, Classifier, Evaluation, Prediction, ScoreOptions } from './api/apply.js';
export { checkLaws, type LawOptions } from './api/check-laws.js';
export { exportProgram } from './api/export.js';
export { fit, type FitOptions } from './api/fit.js';
export { loadDataset, type LoadOptions } from './api/load-dataset.js';
export { report } from './api/report.js';
export { resume, type ResumeOptions } from './api/resume.js';
export { verify, type Verification, type VerifyOptions } from './api/verify.js';
export type { ArrayData } from './data/arrays.js';
export type { Dataset } from './data/dataset.js';
export * from './extend.js';
export type { Bout } from './output/bouts.js';
export { merge } from './output/merge.js';
export { readResult, type Result } from './output/result.js';
export type { Progress } from './search/search.js';
