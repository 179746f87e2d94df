import type { Dialect } from './script.js';

const HELPERS = {
  numbers: `def numbers(rows, column):
    return [float(row[column]) for row in rows]`,
  equals: `def equals(rows, column, text):
    return [float(row[column] == text) for row in rows]`,
  average: `def average(values):
    # sum() rounds differently from Python 3.12 on.
    total = 0.0
    for x in values:
        total += x
    return total / len(values)`,
  lowest: 'lowest = min',
  highest: 'highest = max',
  sliding: `def sliding(summary, values, behind, ahead):
    """A summary of the window at each frame. Windows are cut off at the ends."""
    return [summary(values[max(0, t - behind) : t + ahead + 1]) for t in range(len(values))]`,
  fold: `def fold(step, n):
    """The running value after each frame. It starts at 0."""
    acc, totals = 0.0, []
    for t in range(n):
        acc = step(acc, t)
        totals.append(acc)
    return totals`,
  anywhere: `# A query maps the positions at which a span may start to those at which it can then end.
def anywhere(query, n):
    return len(query(set(range(n + 1)), n)) > 0`,
  whole: `# A query maps the positions at which a span may start to those at which it can then end.
def whole(query, n):
    return n in query({0}, n)`,
  anything: `def anything(starts, n):
    return set(range(min(starts), n + 1))`,
  always: `def always(values, passes):
    def query(starts, n):
        ends = set()
        for t in range(min(starts), n):
            if (t in starts or t in ends) and passes(values[t]):
                ends.add(t + 1)
        return ends
    return query`,
  sometime: `def sometime(values, passes):
    def query(starts, n):
        first = next((t for t in range(min(starts), n) if passes(values[t])), n)
        return set(range(first + 1, n + 1))
    return query`,
  spans: `def spans(ends_from):
    return lambda starts, n: {end for start in starts for end in ends_from(start, n)}`,
  duration: `def duration(passes):
    return spans(lambda start, n: (end for end in range(start, n + 1) if passes(end - start)))`,
  change: `def change(values, passes):
    return spans(lambda start, n: (t + 1 for t in range(start, n) if passes(values[t] - values[start])))`,
  mean: `def mean(values, passes):
    def ends_from(start, n):
        total = 0.0
        for t in range(start, n):
            total += values[t]
            if passes(total / (t + 1 - start)):
                yield t + 1
    return spans(ends_from)`,
  sequence: `def sequence(*parts):
    def query(starts, n):
        for part in parts:
            starts = starts and part(starts, n)
        return starts
    return query`,
  both: `def both(*parts):
    return lambda starts, n: {end for start in starts for end in set.intersection(*(part({start}, n) for part in parts))}`,
};

const escaped = (character: string): string => {
  const code = character.codePointAt(0)!.toString(16);
  return code.length > 4 ? `\\U${code.padStart(8, '0')}` : `\\u${code.padStart(4, '0')}`;
};

export const python: Dialect = {
  comment: '#',
  and: 'and',
  or: 'or',
  text: (value) => JSON.stringify(value).replace(/\p{C}|[\u2028\u2029]/gu, escaped),
  // A whole number would bring Python's exact integers into the arithmetic.
  number: (value) => (/^-?\d+$/.test(String(value)) ? `${value}.0` : String(value)),
  bit: (condition) => `int(${condition})`,
  choice: (condition, yes, no) => `${yes} if ${condition} else ${no}`,
  lambda: (parameters, body) => `lambda ${parameters}: ${body}`,
  eachFrame: (body) => `[${body} for t in range(n)]`,
  last: (list) => `${list}[-1]`,
  assign: (name, value) => `${name} = ${value}`,
  helpers: HELPERS,
  file: ({ helpers, body, result, perFrame, idColumn }) => `import csv
import sys


def classify(rows):
    """${perFrame ? '0 or 1 for each frame of' : '0 or 1 for'} one trajectory. Its rows are dicts by column name, in order of time."""
    ${['n = len(rows)', ...body, `return ${result}`].join('\n    ')}


def predict(rows):
    """0 or 1 for each ${perFrame ? 'row' : 'trajectory'} of a whole table, in which each trajectory's rows stand together."""
    trajectories = {}
    for row in rows:
        trajectories.setdefault(row.get(${idColumn}), []).append(row)
    return ${perFrame ? '[x for own in trajectories.values() for x in classify(own)]' : '[classify(own) for own in trajectories.values()]'}


${helpers.map((code) => `${code}\n\n\n`).join('')}if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit("Name the table of features.")
    with open(sys.argv[1], newline="", encoding="utf-8-sig") as table:
        print("prediction", *predict(csv.DictReader(table)), sep="\\n")
`,
};
