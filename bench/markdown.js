// How the benchmark's pages write their figures and tables.
export const figure = (x) => Number(x.toPrecision(3)).toLocaleString('en-US', { maximumFractionDigits: 6 });
export const seconds = (run) => `${figure(run.seconds)} s`;
export const times = (x) => `${figure(x)}×`;
export const percent = (share) => `${Number((100 * share).toPrecision(2))}%`;
export const table = (header, rows) =>
  [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
export const paragraphs = (...parts) => parts.join('\n\n');
export const proved = (run) => run.status === 'optimal';
export const gap = ({ score, upperBound }) => (upperBound - score).toFixed(3);
export const timeOrGap = (run) => (proved(run) ? seconds(run) : `gap ${gap(run)} at ${seconds(run)}`);
export const megabytes = (run) => `${Math.round(run.megabytes)} MB`;
