// The part of the public interface that languages, predicates and objectives are written against.
export { InputError } from './errors.js';
export type {
  Call,
  Expression,
  KernelSpace,
  LanguageDefinition,
  Production,
  Sketch,
} from './language/defined/definition.js';
export type { Dive, Kernel, KernelPlan, Workspace } from './language/kernel.js';
export type { PredicateDefinitions } from './language/quivr/own.js';
export type { ObjectiveDefinition } from './objective/own.js';
