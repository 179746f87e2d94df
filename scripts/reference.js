// Writes the generated tables of docs/reference.md, from the declarations of the commands, their options and the bounds.
import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { COMMANDS } from '../dist/src/cli/commands.js';
import { LANGUAGES } from '../dist/src/language/index.js';
import { flagOf } from '../dist/src/options/option.js';

export const REFERENCE = new URL('../docs/reference.md', import.meta.url);

const code = (text) => `\`${text}\``;
const row = (cells) => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
const table = (header, rows) => [header, header.map(() => '---'), ...rows].map(row).join('\n');

/** An option stands once for each meaning that it has, under the heading of the first command that takes it so. */
function optionTables() {
  const meanings = new Map();
  for (const [name, { sections }] of COMMANDS) {
    for (const [heading, schema] of Object.entries(sections)) {
      for (const [key, { form, help }] of Object.entries(schema)) {
        if (form === 'none') continue;
        const id = `${key} ${help}`;
        if (!meanings.has(id)) meanings.set(id, { heading, key, help, commands: [] });
        meanings.get(id).commands.push(name);
      }
    }
  }
  const all = [...meanings.values()];
  const tables = [...new Set(all.map(({ heading }) => heading))].map((heading) => {
    const options = all.filter((meaning) => meaning.heading === heading);
    const rows = options.map(({ key, help, commands }) => [
      code(flagOf(key)),
      help.replace(/--[a-z-]+/g, code),
      commands.join(', '),
    ]);
    return `**${heading.replace(/:$/, '')}**\n\n${table(['option', 'meaning', 'commands'], rows)}`;
  });
  return tables.join('\n\n');
}

const TABLES = {
  commands: () =>
    table(
      ['command', 'does'],
      [...COMMANDS.values()].map(({ usage, summary }) => [code(usage), summary]),
    ),
  options: optionTables,
  bounds: () =>
    table(
      ['language', 'bound', 'applies to'],
      LANGUAGES.flatMap((language) =>
        language.bounds.map(({ name, appliesTo }, i) => [i === 0 ? language.name : '', code(name), appliesTo]),
      ),
    ),
};

export function currentReference() {
  const generated = /(<!-- generated: (\w+) -->\n)[^]*?(<!-- end -->)/g;
  return readFileSync(REFERENCE, 'utf8').replace(
    generated,
    (_, start, name, end) => `${start}\n${TABLES[name]()}\n\n${end}`,
  );
}

if (process.argv[1] === fileURLToPath(import.meta.url)) writeFileSync(REFERENCE, currentReference());
