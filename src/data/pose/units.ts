export const METRES_IN = new Map(Object.entries({ um: 1e-6, mm: 0.001, cm: 0.01, m: 1 }));

/** Reads a scale such as "0.5mm". Returns undefined if the text is not one. */
export function pixelLengthOf(scale: string): { size: number; unit: string } | undefined {
  const [, amount = '', unit = 'units'] = /^([\d.,e-]+) ?(um|mm|cm|m)?$/.exec(scale) ?? [];
  const size = Number(amount.replace(',', '.'));
  return size > 0 ? { size, unit } : undefined;
}
