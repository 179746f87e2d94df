import { markup, Markup, type Part } from '../markup.js';

export function table(header: readonly Part[], rows: readonly (readonly Part[])[]): Markup {
  const cells = rows.map((row) => markup`<tr>${row.map((cell) => markup`<td>${cell}</td>`)}</tr>`);
  return markup`<table><thead><tr>${header.map((cell) => markup`<th>${cell}</th>`)}</tr></thead><tbody>${cells}</tbody></table>`;
}

/** The text tables name each row in its last cell. On a page, the name comes first. */
export function namedTable([header, ...rows]: readonly string[][]): Markup {
  const turned = (row: readonly string[]): string[] => [row.at(-1)!, ...row.slice(0, -1)];
  return table(turned(header), rows.map(turned));
}

export const figure = (caption: Part, picture: Markup): Markup =>
  markup`<figure><figcaption>${caption}</figcaption>${picture}</figure>`;

const STYLE = `
body{font:15px/1.45 system-ui,sans-serif;color:#1a1a1a;background:#fff;max-width:960px;margin:1.5em auto;padding:0 1em;overflow-wrap:anywhere}
h1{font-size:1.5em}h2{font-size:1.2em;margin-top:1.8em;border-bottom:1px solid #bbb}h3{font-size:1em;margin-bottom:.3em}
h2,h3,summary{break-after:avoid}figure,table,pre{break-inside:avoid}
pre{font-size:1.1em;white-space:pre-wrap;padding:.8em;border:1px solid #888;background:#f5f5f5}
pre.scorecard{white-space:pre;overflow-x:auto;font-size:.9em}
table{border-collapse:collapse;margin:.8em 0;font-variant-numeric:tabular-nums}
th,td{text-align:left;vertical-align:top;padding:.2em 1.2em .2em 0;border-bottom:1px solid #ddd}th,td:not(:last-child){white-space:nowrap}
figure{margin:.5em 0}figcaption,.key{font-size:.87em;color:#444}svg{max-width:100%;height:auto}mark{background:none;font-weight:bold;text-decoration:underline}
.wide{overflow-x:auto}.wide td{white-space:nowrap}.pair{display:grid;grid-template-columns:1fr 1fr;gap:0 1.5em}
.lanes figure{display:grid;grid-template-columns:5.5em 1fr;margin:.7em 0}.lanes figcaption{grid-column:1/3;grid-row:1}
.lanes figure::before{content:var(--names);white-space:pre;font-size:11px;line-height:14px;grid-row:2}
.lanes svg{width:100%;height:var(--height);outline:1px solid #ccc;stroke:#222;stroke-width:.7}.lanes path+path{stroke:#d55e00}
.caution{border-left:4px solid #d55e00;background:#fdf3ec;padding:.5em .8em}dt{font-family:monospace}dd{margin:0 0 .4em 1.5em}
summary{cursor:pointer;margin:.4em 0}
@media(max-width:600px){.pair{display:block}}
@media print{body{font-size:11pt;margin:0;max-width:none}details:not([open]){display:none}}
`;

/** The policy lets the page load nothing and run nothing. */
export function page(title: string, body: Part): string {
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title}</title><style>${new Markup(STYLE)}</style></head>
<body>${body}</body></html>
`.text;
}
