const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** npm passes on the signal that the terminal has already sent, so one Ctrl+C can arrive twice. */
const DEBOUNCE_MS = 500;

/** Calls `listener` at each stop signal, in place of ending the process. Gives a function that removes it. */
export function onStopSignal(listener: (signal: NodeJS.Signals) => unknown): () => void {
  let last: { signal: NodeJS.Signals; time: number } | undefined;
  const onSignal = (signal: NodeJS.Signals) => {
    if (signal === last?.signal && performance.now() - last.time < DEBOUNCE_MS) return;
    last = { signal, time: performance.now() };
    listener(signal);
  };
  // A terminal that has hung up fails every write, and saving must go on.
  const ignore = () => {};
  process.stderr.on('error', ignore);
  for (const signal of STOP_SIGNALS) process.on(signal, onSignal);
  return () => {
    process.stderr.off('error', ignore);
    for (const signal of STOP_SIGNALS) process.off(signal, onSignal);
  };
}
