export const featuresOf = ({ features }) =>
  Object.fromEntries(features.map(({ column, values }) => [column, [...values]]));

export const distinct = (values) => [...new Set(values)];

export const notesOf = ({ notes }) => notes.join('\n');

export const framesLabelled = ({ labels }, label = 1) => [...labels.keys()].filter((frame) => labels[frame] === label);

/** The whole numbers from `from` up to, but without, `to`. */
export const range = (from, to) => Array.from({ length: to - from }, (_, i) => from + i);
