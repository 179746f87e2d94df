import type { Finding } from '../findings.js';
import type { FigureOptions } from '../options.js';

/** The text of an SVG file. The plotting library takes a while to load, so only the commands that draw do that. */
export async function figureOn(findings: readonly Finding[], options: FigureOptions): Promise<string> {
  return (await import('./file.js')).svgOf(findings, options);
}
