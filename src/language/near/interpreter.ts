import { frameCount, valuesOf, type FeatureName, type Trajectories } from '../../data/dataset.js';
import type { Program } from '../space.js';
import { mapValues, print, type Factor, type Series, type Total, type Value } from './syntax.js';

type Step = (frame: number, acc: number) => number;

function compileValue(value: Value, data: Trajectories): Step {
  const constants = value.map((product) => product.constant);
  const factors = value.map((product) => product.factors.map((factor) => compileFactor(factor, data)));
  return (frame, acc) => {
    let sum = 0;
    for (let i = 0; i < constants.length; i++) {
      let product = constants[i];
      for (let j = 0; j < factors[i].length; j++) {
        const factor = factors[i][j];
        product *= typeof factor === 'function' ? factor(frame, acc) : factor[frame];
      }
      sum += product;
    }
    return sum;
  };
}

function compileFactor(factor: Factor, data: Trajectories): Step | Float64Array {
  switch (factor.kind) {
    case 'feature':
      return valuesOf(data, factor.feature);
    case 'acc':
      return (_, acc) => acc;
    case 'group':
      return compileValue(factor.value, data);
    case 'indicator': {
      const value = compileValue(factor.value, data);
      return (frame, acc) => (value(frame, acc) >= 0 ? 1 : 0);
    }
    case 'ite': {
      const [condition, yes, no] = [factor.condition, factor.yes, factor.no].map((v) => compileValue(v, data));
      return (frame, acc) => (condition(frame, acc) >= 0 ? yes : no)(frame, acc);
    }
  }
}

/** Starts a total afresh. Called on each frame in turn, the result gives the total up to that frame. */
function start(total: Total<Step>): (frame: number) => number {
  if (total.kind === 'fold') {
    let acc = 0;
    return (frame) => {
      acc = total.value(frame, acc);
      return acc;
    };
  }
  const [condition, yes, no] = [total.condition, total.yes, total.no].map(start);
  return (frame) => {
    const a = yes(frame);
    const b = no(frame);
    return condition(frame) >= 0 ? a : b;
  };
}

function run(series: Series<Step>, from: number, to: number, emit: (frame: number, output: number) => void): void {
  if (series.kind === 'map') {
    for (let frame = from; frame < to; frame++) emit(frame, series.value(frame, 0));
  } else if (series.kind === 'mapprefix') {
    const total = start(series.total);
    for (let frame = from; frame < to; frame++) emit(frame, total(frame));
  } else {
    const total = start(series.condition);
    let last = 0;
    for (let frame = from; frame < to; frame++) last = total(frame);
    run(last >= 0 ? series.yes : series.no, from, to, emit);
  }
}

function featuresOf(value: Value): FeatureName[] {
  return value
    .flatMap((product) => product.factors)
    .flatMap((factor) => {
      if (factor.kind === 'feature') return [factor.feature];
      if (factor.kind === 'acc') return [];
      return (factor.kind === 'ite' ? [factor.condition, factor.yes, factor.no] : [factor.value]).flatMap(featuresOf);
    });
}

export function programOf(series: Series<Value>): Program {
  const features: FeatureName[] = [];
  mapValues(series, (value) => features.push(...featuresOf(value)));
  function eachOutput(data: Trajectories, emit: (frame: number, output: number) => void): void {
    const compiled = mapValues(series, (value) => compileValue(value, data));
    for (let i = 1; i < data.starts.length; i++) run(compiled, data.starts[i - 1], data.starts[i], emit);
  }
  return {
    features,
    print: () => print(series),
    predict(data) {
      const predictions = new Uint8Array(frameCount(data));
      eachOutput(data, (frame, output) => {
        predictions[frame] = output >= 0 ? 1 : 0;
      });
      return predictions;
    },
    outputs(data) {
      const outputs = new Float64Array(frameCount(data));
      eachOutput(data, (frame, output) => {
        outputs[frame] = output;
      });
      return outputs;
    },
  };
}
