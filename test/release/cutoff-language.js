// A user's language with a kernel, written against release de1d1a7. It uses every documented hook, and must never be
// edited to suit a later version.
const middleOf = (from, to) => (from + to) >> 1;

function plan({ data }) {
  const frames = data.labels.length;
  return {
    sharedBytes: 8 * frames * data.features.length,
    scratchBytes: 8,
    prepared: { frames },
    *fill(buffer) {
      for (const [f, { values }] of data.features.entries()) {
        const sorted = new Float64Array(buffer, 8 * frames * f, frames);
        // The kernel counts on the shared bytes being zero at first.
        values.toSorted().forEach((value, i) => (sorted[i] += value));
        yield;
      }
    },
  };
}

function open(space, { frames }, { memory, scratch }) {
  const { features, labels } = space.data;
  const counts = new Int32Array(memory.buffer, scratch, 2);
  function countsAt(values, cutoff) {
    counts.fill(0);
    for (let t = 0; t < frames; t++) if (labels[t] !== 2 && values[t] <= cutoff) counts[labels[t]]++;
    return { fp: counts[0], tp: counts[1] };
  }
  return {
    redundant: () => false,
    search(sketch, kept, dive) {
      if (space.template) return dive.decline();
      const f = features.indexOf(sketch.root.args[0].feature);
      const sorted = new Float64Array(memory.buffer, 8 * frames * f, frames);
      const cutoffAt = (rank) => (rank < 0 ? sorted[0] - 1 : sorted[rank]);
      function visit(from, to) {
        const { tp } = countsAt(features[f].values, cutoffAt(to));
        const { fp } = countsAt(features[f].values, cutoffAt(from));
        dive.count(1);
        if (!dive.wants(tp, fp) || fp > dive.fpLimit(tp) || tp < dive.tpNeeded(fp)) return;
        if (from === to) return dive.offer(space.sample(sketch, [{ lo: cutoffAt(to), hi: cutoffAt(to) }]), tp, fp);
        if (dive.spent()) return dive.keep([from, to], tp, fp);
        visit(from, middleOf(from, to));
        visit(middleOf(from, to) + 1, to);
      }
      visit(...(kept ?? [-1, frames - 1]));
    },
  };
}

export default {
  name: 'cutoff',
  start: 'Labels',
  types: { Labels: 'booleans' },
  constants: { c: {} },
  // A flag of a built-in language reaches a user's language that has an option of the same name, as it was typed.
  options: { maxSize: 1, windows: 'any text' },
  check: (options) => options,
  productions: [{ type: 'Labels', syntax: '{feature} <= {c:monotone}', run: (d, c) => d.map((x) => x <= c) }],
  kernel: { plan, open },
};
