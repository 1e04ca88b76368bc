/**
 * On Windows and Linux, releasing Alt with no key between gives the focus to the menu bar, and the shortcuts go dead.
 * That is not meant when Alt was held for the pointer, as in erasing. Alt alone still reaches the menu.
 */
export function keepFocusAfterAltClick(target: EventTarget): void {
  let usedWithPointer = false;
  const onPointer = (event: Event) => {
    const { altKey, buttons } = event as PointerEvent;
    usedWithPointer ||= altKey && buttons !== 0;
  };
  const onKeyUp = (event: Event) => {
    if ((event as KeyboardEvent).key !== 'Alt') return;
    if (usedWithPointer) event.preventDefault();
    usedWithPointer = false;
  };
  target.addEventListener('pointerdown', onPointer, { capture: true });
  target.addEventListener('pointermove', onPointer, { capture: true });
  target.addEventListener('keyup', onKeyUp, { capture: true });
}
