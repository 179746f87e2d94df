import { strToU8, zipSync } from 'fflate';

const RELATIONSHIPS = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
/** The second style is Excel's own for a date with a time, and the third that for [h]:mm:ss. */
const STYLES = '<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="22"/><xf numFmtId="46"/></cellXfs></styleSheet>';

/** A number that begins with "@" is a date, in days since 1900. One that begins with "+" is an elapsed time, in days. */
function cellOf(text, address) {
  const style = ['@', '+'].indexOf(text[0]) + 1;
  if (style > 0) return `<c r="${address}" s="${style}"><v>${text.slice(1)}</v></c>`;
  if (text === '' || isNaN(text)) return `<c r="${address}" t="inlineStr"><is><t>${text}</t></is></c>`;
  return `<c r="${address}"><v>${text}</v></c>`;
}

export function rowsOf(csv) {
  const rowOf = (line, row) => line.split(',').map((text, c) => cellOf(text, `${String.fromCharCode(65 + c)}${row}`));
  return csv
    .split('\n')
    .map((line, r) => `<row r="${r + 1}">${rowOf(line, r + 1).join('')}</row>`)
    .join('');
}

/** A workbook with a sheet for each piece of XML. */
export function workbook(...sheets) {
  const each = (write) => sheets.map((_, i) => write(i + 1)).join('');
  const parts = {
    'xl/workbook.xml': `<workbook xmlns:r="${RELATIONSHIPS}"><sheets>${each((i) => `<sheet name="S${i}" sheetId="${i}" r:id="r${i}"/>`)}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships><Relationship Id="s" Type="${RELATIONSHIPS}/styles" Target="styles.xml"/>${each((i) => `<Relationship Id="r${i}" Type="${RELATIONSHIPS}/worksheet" Target="worksheets/sheet${i}.xml"/>`)}</Relationships>`,
    'xl/styles.xml': STYLES,
  };
  sheets.forEach((rows, i) => {
    parts[`xl/worksheets/sheet${i + 1}.xml`] = `<worksheet><sheetData>${rows}</sheetData></worksheet>`;
  });
  return zipSync(Object.fromEntries(Object.entries(parts).map(([name, text]) => [name, strToU8(text)])));
}

/** A workbook with a sheet for each text of CSV. */
export const xlsx = (...texts) => workbook(...texts.map(rowsOf));
