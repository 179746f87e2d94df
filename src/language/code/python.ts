import { csvCell } from '../../base/csv.js';
import { answerOf, UNKNOWN_STRETCH, type Dialect } from './script.js';

const HELPERS = {
  numbers: `def numbers(rows, column):
    return [float(row[column]) for row in rows]`,
  equals: `def equals(rows, column, text):
    return [float(str(row[column]) == text) for row in rows]`,
};

const escaped = (character: string): string => {
  const code = character.codePointAt(0)!.toString(16);
  return code.length > 4 ? `\\U${code.padStart(8, '0')}` : `\\u${code.padStart(4, '0')}`;
};

const eachStretch = (column: string): string => `answers = []
    for stretch, group in groupby(records(rows), lambda row: row.get(${column})):
        frames = list(group)
        answers += [None] * len(frames) if stretch == "${UNKNOWN_STRETCH}" else run(frames)
    return answers`;

const knownFrames = (
  column: string,
): string => `known = [row for row in records(rows) if row.get(${column}) != "${UNKNOWN_STRETCH}"]
    return run(known) if known else None`;

/** A dict from each class to its cell of CSV. */
function cellsOf(classes: readonly string[]): string {
  return `{${classes.map((name) => `${python.text(name)}: ${python.text(csvCell(name))}`).join(', ')}}`;
}

export const python: Dialect = {
  name: 'python',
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
  file: ({ helpers, body, result, perFrame, classes, idColumn, stretchColumn }) => `import csv
import sys
${perFrame ? 'from itertools import groupby\n' : ''}

def run(rows):
    """The program itself, on ${perFrame ? 'frames that follow each other with no gap' : 'the known frames of one trajectory'}."""
    ${['n = len(rows)', ...body, `return ${result}`].join('\n    ')}


def classify(rows):
    """${answerOf(classes)} for${perFrame ? ' each frame of' : ''} one trajectory, or None if unknown. Its rows are dicts by column name, in order of time."""
    ${(perFrame ? eachStretch : knownFrames)(stretchColumn)}


def predict(rows):
    """${answerOf(classes)} for each ${perFrame ? 'row' : 'trajectory'} of a whole table, in which each trajectory's rows stand together."""
    trajectories = {}
    for row in records(rows):
        trajectories.setdefault(row.get(${idColumn}), []).append(row)
    return ${perFrame ? '[x for frames in trajectories.values() for x in classify(frames)]' : '[classify(frames) for frames in trajectories.values()]'}


def records(table):
    """The rows of a pandas DataFrame, or any other rows as they are."""
    return table.to_dict("records") if hasattr(table, "to_dict") else table


${helpers.map((code) => `${code}\n\n\n`).join('')}if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit("Name the table of features.")
    with open(sys.argv[1], newline="", encoding="utf-8-sig") as table:
        answers = predict(csv.DictReader(table))
    cells = ${classes ? cellsOf(classes) : '{0: 0, 1: 1}'}
    print("prediction", *(cells.get(answer, '""') for answer in answers), sep="\\n")
`,
};
