// What it costs to write a certificate, and to check it.
import assert from 'node:assert';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { script } from './contend.js';
import { inScratch } from './long-runs.js';

export function runCertificate({ title, set, options }) {
  console.error(`Certificate: ${title}`);
  return inScratch(async (folder) => {
    const files = { certificate: join(folder, 'certificate.jsonl'), result: join(folder, 'result.json') };
    const run = (step) => script('certifier.js', [JSON.stringify({ step, set, options, ...files })]);
    const fitted = await run('fit');
    const verified = await run('verify');
    assert(verified.confirmed, `${title}: the certificate was not confirmed`);
    return { title, fitted, verified, bytes: statSync(files.certificate).size };
  });
}
