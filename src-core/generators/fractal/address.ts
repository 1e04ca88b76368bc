import { UsageError } from '../../runtime/errors';

export const MIN_BASE = 2;
export const MAX_BASE = 6;

/** Base 6 has 36 parts, so the digits go on through the alphabet. */
export const DIGITS = '0123456789abcdefghijklmnopqrstuvwxyz';

/** Digits run up each column, from the bottom left, as in Figure 4 of Culik and Kari. Rows count from the bottom. */
export function digitAt(base: number, column: number, row: number): number {
  return column * base + row;
}

export function placeOf(base: number, digit: number): { column: number; row: number } {
  return { column: Math.floor(digit / base), row: digit % base };
}

/** Gives nothing for a character that is no digit of this base. */
export function readDigit(base: number, character: string): number | undefined {
  const digit = character.length === 1 ? DIGITS.indexOf(character.toLowerCase()) : -1;
  return digit >= 0 && digit < base * base ? digit : undefined;
}

export function digitsInWords(base: number): string {
  const last = DIGITS[base * base - 1];
  return `Base ${base} has the digits ${base > 3 ? `0 to 9 and a to ${last}` : `0 to ${last}`}`;
}

export function parseAddress(base: number, address: string): number[] {
  return [...address].map((character, index) => {
    const digit = readDigit(base, character);
    if (digit !== undefined) return digit;
    throw new UsageError(`The zoom address has "${character}" at character ${index + 1}. ${digitsInWords(base)}.`);
  });
}
