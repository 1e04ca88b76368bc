import { useEventListener, useMutationObserver } from '@vueuse/core';
import { directionOf, useShortcuts } from './keys';

/** The parts of the window. Each has `data-panel`, and may mark with `data-entry` the control to arrive at. */
const PANEL = '[data-panel]';
/** The viewport, or the main control that is shown instead of it. */
const DEFAULT_FOCUS = 'main [data-entry]';
const CONTROL = ':is(button, input, select, textarea, summary, [tabindex]):not(:disabled, [tabindex="-1"])';
const OVERLAY = 'dialog, [role=menu]';

/**
 * Keyboard navigation: F6 moves between panels, and when the focused element is removed, a nearby one takes the focus.
 * The root has `data-keyboard` while the user navigates this way. `:focus-visible` cannot tell, because a tool's
 * shortcut switches it on too.
 */
export function useKeyboardFocus(): void {
  const root = document.documentElement;
  let focused: Element | undefined;
  /** The control that last had the focus outside a dialog or a menu, and its ancestors within its panel. */
  let focusPath: HTMLElement[] = [];

  function restoreFocus(): void {
    const isLost = focused?.isConnected === false && document.activeElement === document.body;
    if (!isLost || !root.hasAttribute('data-keyboard')) return;
    const nearby = focusPath.filter(({ isConnected }) => isConnected).flatMap((element) => controlIn(element) ?? []);
    (nearby.at(0) ?? document.querySelector<HTMLElement>(DEFAULT_FOCUS))?.focus();
  }

  useEventListener('focusin', ({ target }) => {
    focused = target as Element;
    if (focused.closest(OVERLAY)) return;
    focusPath = [];
    for (let at = target as HTMLElement | null; at?.parentElement?.closest(PANEL); at = at.parentElement) {
      if (!at.matches(PANEL)) focusPath.push(at);
    }
  });
  useEventListener(
    'keydown',
    ({ key }) => (key === 'Tab' || key === 'F6' || directionOf(key)) && root.toggleAttribute('data-keyboard', true),
    { capture: true },
  );
  useEventListener('pointerdown', () => root.removeAttribute('data-keyboard'), { capture: true });
  // Blur a clicked button, or Enter would press it again instead of drawing the step.
  useEventListener('click', ({ detail, target }) => {
    if (detail > 0) (target as Element).closest<HTMLElement>('.button:not([aria-haspopup], dialog *)')?.blur();
  });
  useMutationObserver(document.body, restoreFocus, { childList: true, subtree: true });
  useShortcuts({ F6: () => goToPanel(1), 'Shift+F6': () => goToPanel(-1) }, { whileTyping: true });
}

function goToPanel(by: 1 | -1): void {
  const panels = [...document.querySelectorAll<HTMLElement>(PANEL)].filter(controlIn);
  const index = panels.findIndex((panel) => panel.contains(document.activeElement));
  const next = panels.at((index < 0 ? Math.min(0, by) : index + by) % panels.length);
  (next?.querySelector<HTMLElement>('[data-entry]') ?? (next && controlIn(next)))?.focus();
}

/** The element itself or the first within it that Tab would stop at. */
function controlIn(element: HTMLElement): HTMLElement | undefined {
  return [element, ...element.querySelectorAll<HTMLElement>(CONTROL)].find(
    (candidate) => candidate.matches(`${CONTROL}:not([type=radio]:not(:checked))`) && candidate.checkVisibility(),
  );
}
