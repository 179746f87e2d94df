// The sections on certificates, and on what each bound is worth.
import { figure, megabytes, proved, seconds, paragraphs, table, times } from '../markdown.js';

export function certificates({ certificates: runs }) {
  const rows = runs.map(({ title, fitted, verified, bytes }) => [
    title,
    seconds(fitted),
    seconds({ seconds: fitted.writing }),
    `${seconds(verified)} (${times(verified.seconds / fitted.seconds)})`,
    `${figure(bytes / 1000)} kB`,
    megabytes(verified),
  ]);
  return paragraphs(
    'Each search is run once with `--certificate`, and `verify` then confirms it. In brackets is its time over that of the search.',
    table(['task', 'search', 'writing', '`verify`', 'certificate', 'peak memory of `verify`'], rows),
  );
}

function costOf(run, whole) {
  const ratio = `${(run.seconds / whole.seconds).toFixed(1)}×`;
  if (proved(run)) return ratio;
  return run.status === 'interrupted' ? `over ${ratio}` : 'no proof';
}

function tableOfBounds(searches) {
  const names = [...new Set(searches.flatMap(({ without }) => without.map(({ name }) => name)))].sort();
  const rows = searches.map((whole) => {
    const costs = new Map(whole.without.map((run) => [run.name, costOf(run, whole)]));
    return [whole.title, ...names.map((name) => costs.get(name) ?? '')];
  });
  return table(['task', ...names.map((name) => `\`${name}\``)], rows);
}

export function bounds({ bounds: short, longBounds }) {
  const searches = [...short, ...longBounds];
  const tableOf = (language) => tableOfBounds(searches.filter(({ title }) => title.startsWith(language)));
  return paragraphs(
    'A cell has the time to proof with that bound switched off, over the time with all bounds. It is empty if the bound does not run. ' +
      '"Over" marks a run that was stopped. Searches of under 2 s are the median of three runs, and the others are run once.',
    ...['Rules', 'Quivr', 'NEAR'].map(tableOf),
  );
}
