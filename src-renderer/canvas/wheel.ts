/** What is read of a `WheelEvent`. `wheelDeltaY` is not standard, but every browser has it. */
export type Scroll = Pick<WheelEvent, 'deltaMode' | 'deltaX' | 'deltaY' | 'ctrlKey' | 'timeStamp'> & {
  wheelDeltaY?: number;
};

/** Events that follow each other sooner than this come from one movement of the hand. */
const BURST_GAP_MS = 200;
/** On macOS, a wheel's `deltaY` is a multiple of this. */
const MAC_NOTCH = 4.000244140625;
/** The `wheelDeltaY` of one notch. A trackpad's is `deltaY` times -3. */
const NOTCH = 120;
const LARGE_DELTA = 40;

/**
 * Gives a function that tells a mouse wheel from a trackpad. A burst keeps the verdict of its first event, as a swipe
 * starts gently, but looks like a wheel once it is fast.
 */
export function createWheelDetector(): (event: Scroll) => boolean {
  let lastTime = -Infinity;
  let verdict = false;
  return (event) => {
    // Firefox reports a wheel in lines only if `deltaMode` is read before the deltas.
    if (event.deltaMode !== 0) verdict = true;
    else if (event.timeStamp - lastTime > BURST_GAP_MS) verdict = startsLikeWheel(event);
    lastTime = event.timeStamp;
    return verdict;
  };
}

function startsLikeWheel({ deltaX, deltaY, ctrlKey, wheelDeltaY = 0 }: Scroll): boolean {
  if (deltaX !== 0 || deltaY === 0) return false;
  if (deltaY % MAC_NOTCH === 0) return true;
  // A pinch comes with Ctrl, and Chromium gives it a whole notch however small it is.
  if (!ctrlKey && wheelDeltaY !== 0 && wheelDeltaY % NOTCH === 0) return true;
  return Math.abs(deltaY) >= LARGE_DELTA && Math.abs(wheelDeltaY + 3 * deltaY) > 3;
}
