import type { Figure } from './operation';

/** A figure's value in words, such as "70%, 30%" or "known 0.41, filled 0.39". */
export function formatFigure({ value, parts, unit, upperBound }: Figure): string {
  const values = [value].flat().map((number, i) => {
    const digits = Math.abs(number) >= 1000 ? 0 : Math.abs(number) >= 10 ? 1 : 2;
    const text = number.toLocaleString('en', { maximumFractionDigits: digits });
    return [parts?.[i]?.toLowerCase(), unit === '%' ? `${text}%` : text].filter(Boolean).join(' ');
  });
  return [upperBound && 'at most', values.join(', '), unit !== '%' && unit].filter(Boolean).join(' ');
}
