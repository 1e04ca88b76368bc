import { afterEach, expect, test, vi } from 'vitest';
import { createWheelDetector } from '../../src-renderer/canvas/wheel';
import { keepFocusAfterAltClick } from '../../src-renderer/shell/menu-bar';

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllGlobals();
  vi.restoreAllMocks();
});

const scroll = (deltaY, wheelDeltaY, more = {}) => ({
  deltaMode: 0,
  deltaX: 0,
  ctrlKey: false,
  deltaY,
  wheelDeltaY,
  ...more,
});
const swipe = [1, 6, 40, 80, 133, 40, 2].map((delta) => scroll(delta, -3 * delta));

test.each([
  ['a slow wheel in Chromium on macOS', true, [scroll(4.000244140625, -120), scroll(13.5, -120)]],
  ['a slow wheel in Safari', true, [scroll(-4.000244140625, 12), scroll(-38.2, 114)]],
  ['a wheel on Windows', true, [scroll(100, -120), scroll(200, -240)]],
  ['a wheel on Windows, set to one line a notch', true, [scroll(33.3, -120)]],
  ['a wheel on a scaled screen', true, [scroll(100, -96)]],
  ['a wheel with Ctrl', true, [scroll(100, -120, { ctrlKey: true })]],
  ['a wheel in Firefox', true, [scroll(3, -120, { deltaMode: 1 })]],
  ['a swipe that gets fast', false, swipe],
  ['a swipe that starts fast', false, [scroll(57, -171), scroll(120, -360)]],
  ['a pinch', false, [scroll(-1.7, 120, { ctrlKey: true }), scroll(-44, 120, { ctrlKey: true })]],
])('%s counts as a wheel: %s', (_, isWheel, events) => {
  const detect = createWheelDetector();
  expect(events.map((event, i) => detect({ ...event, timeStamp: 16 * i }))).toEqual(events.map(() => isWheel));
});

test('a wheel is known again after a pause', () => {
  const detect = createWheelDetector();
  expect([detect({ ...swipe[0], timeStamp: 0 }), detect({ ...scroll(100, -120), timeStamp: 600 })]).toEqual([
    false,
    true,
  ]);
});

test('Alt reaches the menu bar alone, but not after a drag', () => {
  const page = new EventTarget();
  keepFocusAfterAltClick(page);
  const send = (type, fields) => page.dispatchEvent(Object.assign(new Event(type, { cancelable: true }), fields));
  send('pointerdown', { altKey: true, buttons: 1 });
  expect(send('keyup', { key: 'Alt' })).toBe(false);
  send('pointermove', { altKey: true, buttons: 0 });
  expect(send('keyup', { key: 'Alt' })).toBe(true);
});

test('addresses and downloads work as Safari 16 needs them', async () => {
  vi.spyOn(URLSearchParams.prototype, 'size', 'get').mockReturnValue(undefined);
  const link = { click() {}, href: '' };
  vi.stubGlobal('location', { href: 'http://127.0.0.1/key/' });
  vi.stubGlobal('document', { createElement: () => link });
  vi.stubGlobal('window', {});
  vi.stubGlobal('navigator', { platform: 'MacIntel', userAgent: 'Macintosh' });
  const { apiUrl } = await import('../../src-renderer/host/client');
  const { downloadContent } = await import('../../src-renderer/host/files');
  expect([apiUrl('a'), apiUrl('a', { b: 1 })]).toEqual([
    'http://127.0.0.1/key/api/a',
    'http://127.0.0.1/key/api/a?b=1',
  ]);

  const revoke = vi.spyOn(URL, 'revokeObjectURL');
  vi.useFakeTimers();
  downloadContent('3o!', 'blinker.rle');
  vi.advanceTimersByTime(10_000);
  expect(revoke).not.toHaveBeenCalled();
  vi.runAllTimers();
  expect(revoke).toHaveBeenCalledWith(link.href);
});
