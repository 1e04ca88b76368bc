/**
 * Structural sharing: returns `next` with each subtree that deeply equals its counterpart in `before` replaced by that
 * object, so that Vue updates only what changed.
 */
export function reuse<Value>(before: unknown, next: Value): Value {
  if (before === next || !isContainer(before) || !isContainer(next)) return next;
  if (Array.isArray(before) !== Array.isArray(next)) return next;
  const entries = Object.entries(next).map(([key, value]) => [key, reuse(before[key], value)] as const);
  const keys = Object.keys(before);
  const isSame =
    entries.length === keys.length && entries.every(([key, value], i) => key === keys[i] && value === before[key]);
  if (isSame) return before as Value;
  return (Array.isArray(next) ? entries.map(([, value]) => value) : Object.fromEntries(entries)) as Value;
}

function isContainer(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null;
}
