import { paint } from '../../../support/pictures';

/** The thesis's basic simulation, with every refinement off. */
export const BASIC = {
  quantizer: 'none',
  vectorSize: 1,
  predictor: false,
  context: false,
  layout: 'scan',
  smooth: false,
} as const;

/** Incremental parsing as the definition reads, on strings. */
export function phrasesOf(text: string): string[] {
  const phrases = new Set<string>();
  let phrase = '';
  for (const symbol of text) {
    phrase += symbol;
    if (phrases.has(phrase)) continue;
    phrases.add(phrase);
    phrase = '';
  }
  return [...phrases];
}

/** Equal for two strings of one length just when they are in one universal type class. */
export const treeOf = (text: string) => phrasesOf(text).sort().join(' ');

/** All the strings of `length` digits below `base`, grouped by class. */
export function allClasses(base: number, length: number): string[][] {
  const classes = new Map<string, string[]>();
  for (let i = 0; i < base ** length; i++) {
    const text = i.toString(base).padStart(length, '0');
    classes.set(treeOf(text), [...(classes.get(treeOf(text)) ?? []), text]);
  }
  return [...classes.values()];
}

export const rowOf = (text: string) => paint(text.length, 1, (x) => Number(text[x]));

/** Pearson's statistic against equal chances, in standard normal units (Wilson and Hilferty). */
export function chiSquareScore(outcomes: string[], possible: number): number {
  const counts = new Map<string, number>();
  for (const outcome of outcomes) counts.set(outcome, (counts.get(outcome) ?? 0) + 1);
  const expected = outcomes.length / possible;
  let statistic = (possible - counts.size) * expected;
  for (const count of counts.values()) statistic += (count - expected) ** 2 / expected;
  const variance = 2 / (9 * (possible - 1));
  return (Math.cbrt(statistic / (possible - 1)) - (1 - variance)) / Math.sqrt(variance);
}
