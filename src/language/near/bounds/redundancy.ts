// Each sketch that is left out here predicts as a smaller one does. The comment on each test says which.
import type { Polynomial, Sketch } from '../sketch.js';
import type { Series, Total } from '../syntax.js';

const isConstant = ({ monomials }: Polynomial): boolean =>
  monomials.length === 1 && monomials[0].acc + monomials[0].features.length + monomials[0].indicators.length === 0;

function redundantPolynomial({ monomials, indicators, nested }: Polynomial): boolean {
  if (monomials.length === 0) return false;
  // If every monomial has a factor acc, then acc stays 0, and the fold is the smaller `fold(c)`.
  if (!nested && monomials.every(({ acc }) => acc > 0)) return true;
  // A constant indicator, or one that is squared, can be left out, and monomials that then agree can be added up. The
  // sum of their constants may exceed 1, which is harmless only where the whole polynomial can be scaled down.
  if (!nested && monomials.some(({ acc }) => acc > 0)) return false;
  return indicators.some(isConstant) || monomials.some((m) => new Set(m.indicators).size < m.indicators.length);
}

/** An `ite` on a constant is one of its branches. */
function hasConstantCondition(node: Series<Polynomial> | Total<Polynomial>): boolean {
  if (node.kind === 'mapprefix') return hasConstantCondition(node.total);
  if (node.kind !== 'ite') return false;
  const { condition, yes, no } = node;
  return (condition.kind === 'fold' && isConstant(condition.value)) || [condition, yes, no].some(hasConstantCondition);
}

/** Directly under `mapprefix`, a fold without `acc` is a `map`. */
function hasIdleFold(series: Series<Polynomial>): boolean {
  if (series.kind === 'ite') return hasIdleFold(series.yes) || hasIdleFold(series.no);
  if (series.kind === 'map' || series.total.kind === 'ite') return false;
  return series.total.value.monomials.length > 0 && !series.total.value.recurrent;
}

/**
 * A `map` of one indicator and constants predicts a constant, that indicator, or its opposite. On finite data the opposite
 * of `p >= 0` is `-p - c >= 0` for a small c, so each of these is a smaller `map`.
 */
function onlyRenamesIndicator({ monomials, indicators }: Polynomial): boolean {
  return indicators.length === 1 && monomials.every(({ features }) => features.length === 0);
}

/** A feature that has one sign, and is a factor of every monomial of a `map`, can be divided out. */
function hasCommonFactor({ monomials }: Polynomial, hasOneSign: readonly boolean[]): boolean {
  const isCommon = (feature: number): boolean => monomials.every(({ features }) => features.includes(feature));
  return monomials.length > 0 && monomials[0].features.some((feature) => hasOneSign[feature] && isCommon(feature));
}

/** `hasOneSign` says of each feature whether it is positive in every frame or negative in every frame. */
export function redundant({ series, polynomials, kept }: Sketch, hasOneSign: readonly boolean[]): boolean {
  // The program that means the same may not complete the user's sketch.
  if (kept) return false;
  if (series.kind === 'map' && (onlyRenamesIndicator(series.value) || hasCommonFactor(series.value, hasOneSign)))
    return true;
  return hasIdleFold(series) || hasConstantCondition(series) || polynomials.some(redundantPolynomial);
}
