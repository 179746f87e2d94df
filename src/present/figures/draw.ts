// What all figures share. They are drawn here as SVG, so that they need no script.
import * as Plot from '@observablehq/plot';
import { parseHTML } from 'linkedom';
import { printable } from '../../base/errors.js';
import { markup, Markup } from '../markup.js';

export const BLUE = '#0072b2';
export const ORANGE = '#d55e00';
const GREY = '#555';
export const PALE = '#ddd';
export const DASHED = { stroke: ORANGE, strokeDasharray: '5 3' };
export const DOTTED = { stroke: GREY, strokeDasharray: '1 3' };
/** Okabe and Ito's colours, which people with any kind of colour vision can tell apart. Their yellow is too faint for lines. */
export const COLOURS = [BLUE, ORANGE, '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#000000'];

/** A printed figure is one column wide. Its letters are then 8 points high. */
export const COLUMN = { pixels: 340, millimetres: 88 };
const FONT_SIZE = 11;
export const LINE_HEIGHT = 14;
/** No usual letter of the font is wider on average. */
const LETTER_WIDTH = 6.1;

export const widthOf = (text: string): number => Math.ceil(LETTER_WIDTH * [...text].length);

/** A part of a figure. */
export interface Panel {
  readonly height: number;
  readonly picture: Markup;
}

export function draw(options: Plot.PlotOptions): Markup {
  const { document } = parseHTML('<html></html>');
  const svg = Plot.plot({
    document,
    width: 460,
    height: 220,
    marginLeft: 52,
    marginBottom: 36,
    marginTop: 24,
    ...options,
  });
  // Drawing programs ignore style sheets, so all that matters is an attribute.
  svg.querySelector('style')?.remove();
  svg.setAttribute('font-family', 'Arial, Helvetica, sans-serif');
  svg.setAttribute('font-size', String(FONT_SIZE));
  for (const path of svg.querySelectorAll('path'))
    path.setAttribute('d', path.getAttribute('d')?.replace(/(\.\d\d)\d+/g, '$1') ?? '');
  return new Markup(svg.outerHTML);
}

export function panelOf(height: number, options: Plot.PlotOptions): Panel {
  return { height, picture: draw({ width: COLUMN.pixels, marginTop: 6, marginRight: 14, height, ...options }) };
}

/** An axis with a line, and with its title in the middle. */
export const axisOf = (label: string | null): Plot.ScaleOptions => ({
  label: label && printable(label),
  labelAnchor: 'center',
  labelArrow: 'none',
  line: true,
  ticks: 5,
});

export const UNIT_NAMES = { seconds: 's', frames: 'frames', time: 'unit of the time column' };

/** A text that is too long loses its middle. */
export function shortened(text: string, most: number): string {
  const letters = [...printable(text)];
  if (letters.length <= most) return letters.join('');
  return `${letters.slice(0, Math.floor((most - 1) / 2)).join('')}…${letters.slice(-Math.ceil((most - 1) / 2)).join('')}`;
}

/** Lines of at most so many letters. They break after a space or an underscore where they can. */
export const wrapped = (text: string, most: number): string[] =>
  printable(text).match(new RegExp(`.{1,${most}}$|.{1,${most - 1}}[ _]|.{${most}}`, 'gu')) ?? [];

export function textPanel(text: string, weight: 'bold' | 'normal'): Panel {
  const lines = wrapped(text, weight === 'bold' ? 47 : 54);
  const texts = lines.map(
    (line, i) => markup`<text x="4" y="${LINE_HEIGHT * (i + 1) - 3}" font-weight="${weight}">${line}</text>`,
  );
  return { height: LINE_HEIGHT * lines.length, picture: markup`${texts}` };
}

/** What a colour or a kind of line stands for. */
export interface Key {
  readonly name: string;
  readonly colour: string;
  /** The height of its sample. */
  readonly thickness: number;
  readonly dashes?: string;
}

const SAMPLE_WIDTH = 18;

export function legendOf(keys: readonly Key[], width = COLUMN.pixels): Panel {
  let x = 4;
  let y = LINE_HEIGHT / 2;
  const entries = keys.map(({ name, colour, thickness, dashes = 'none' }) => {
    const text = shortened(name, 48);
    const needed = SAMPLE_WIDTH + 4 + widthOf(text);
    if (x > 4 && x + needed > width) {
      x = 4;
      y += LINE_HEIGHT;
    }
    const sample = markup`<path d="M${x} ${y}h${SAMPLE_WIDTH}" stroke="${colour}" stroke-width="${thickness}" stroke-dasharray="${dashes}"/>`;
    const entry = markup`${sample}<text x="${x + SAMPLE_WIDTH + 4}" y="${y + 4}">${text}</text>`;
    x += needed + 8;
    return entry;
  });
  return { height: y + LINE_HEIGHT - 2, picture: markup`${entries}` };
}

/** Panels one below the other. With `millimetres`, the picture has that width on paper. */
export function stacked(panels: readonly Panel[], width = COLUMN.pixels, millimetres?: number): Markup {
  let height = 4;
  const placed = panels.map((panel) => {
    const top = height;
    height += panel.height;
    return markup`<g transform="translate(0,${top})">${panel.picture}</g>`;
  });
  const [across, down] = [width, height].map((length) =>
    millimetres ? `${((length * millimetres) / width).toFixed(1)}mm` : length,
  );
  return markup`<svg xmlns="http://www.w3.org/2000/svg" width="${across}" height="${down}" viewBox="0 0 ${width} ${height}" font-family="Arial, Helvetica, sans-serif" font-size="${FONT_SIZE}" color="#000"><rect width="${width}" height="${height}" fill="#fff"/>${placed}</svg>`;
}

/** The finite values at these shares of the way from the least to the greatest, from a sample. */
export function quantiles(values: Float64Array, shares: readonly number[]): number[] {
  const stride = Math.ceil(values.length / 20_011);
  const sorted = values.filter((x, i) => i % stride === 0 && Number.isFinite(x)).sort();
  return shares.map((share) => sorted[Math.round(share * (sorted.length - 1))] ?? 0);
}
