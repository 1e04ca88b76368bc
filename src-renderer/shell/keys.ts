import { useEventListener } from '@vueuse/core';
import type { Point } from '#core/numeric/box';
import { isMac } from '../host/desktop';

const MAC_SIGNS: Record<string, string> = { Mod: '⌘', Shift: '⇧', Alt: '⌥' };

const ARROWS: Record<string, Point> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};

/** Where an arrow key points on the screen. */
export function directionOf(key: string): Point | undefined {
  return ARROWS[key];
}

/** A combination such as `Mod+Shift+Z`, as this system writes it. */
export function keysOf(combination: string): string {
  const keys = combination.split(/\+(?!$)/).map((key) => (key === '=' ? '+' : key));
  return isMac ? keys.map((key) => MAC_SIGNS[key] ?? key).join('') : keys.join('+').replace('Mod', 'Ctrl');
}

export function isTyping({ target }: Event): boolean {
  return (
    target instanceof Element && target.matches('textarea, input:not([type=range], [type=radio], [type=checkbox])')
  );
}

export function matches(event: KeyboardEvent, combination: string): boolean {
  const keys = combination.split('+');
  const key = keys[keys.length - 1];
  // Many keyboards need Shift or AltGr to type a sign or a digit, so only letters and named keys ask about those.
  const isSign = /^[^a-z]$/i.test(key);
  const modified = (isMac ? event.metaKey : event.ctrlKey) && !event.getModifierState('AltGraph');
  if (modified !== keys.includes('Mod')) return false;
  if (isSign) return event.key === key || (key === '=' && event.key === '+');
  // On a non-Latin layout, match by the key's physical position.
  const typed = /^[^\0-\x7f]$/.test(event.key) ? event.code.replace('Key', '') : event.key;
  return typed.toLowerCase() === key.toLowerCase() && event.shiftKey === keys.includes('Shift') && !event.altKey;
}

/** Keys that work while the component shows, except in a menu, a dialog or, unless asked, a text field. */
export function useShortcuts(actions: Record<string, () => unknown>, { whileTyping = false } = {}): void {
  useEventListener('keydown', (event) => {
    if (
      event.defaultPrevented ||
      (isTyping(event) && !whileTyping) ||
      document.querySelector('dialog[open], [role=menu]')
    )
      return;
    if (event.key === 'Enter' && (event.target as Element).matches('button, summary, select')) return;
    const combination = Object.keys(actions).find((candidate) => matches(event, candidate));
    if (!combination) return;
    event.preventDefault();
    actions[combination]();
  });
}
