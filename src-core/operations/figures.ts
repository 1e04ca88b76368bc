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

/** Figures by id. One with parts is an object of them. */
export function reportFigures(figures: Figure[]): Record<string, unknown> {
  return Object.fromEntries(
    figures.flatMap(({ id, value, parts, upperBound }) => [
      [id, parts ? Object.fromEntries(parts.map((part, i) => [part.toLowerCase(), [value].flat()[i]])) : value],
      ...(upperBound ? [[`${id}IsUpperBound`, true]] : []),
    ]),
  );
}
