// What a user writes to add predicates to a language. docs/your-own-language.md is the guide to it.

/** With `test` a predicate has no constant. With `measure` it compares the result with one. */
interface Functions<Value> {
  /** The columns whose values the function gets, in this order. */
  columns: readonly string[];
  test?(...values: Value[]): boolean;
  measure?(...values: Value[]): number;
}

/** A user's predicates for Quivr, by name. Each is a function of one frame, or of a span that is not empty. */
export type PredicateDefinitions = Record<
  string,
  (Functions<number> & { over?: 'frame' }) | (Functions<Float64Array> & { over: 'span' })
>;
