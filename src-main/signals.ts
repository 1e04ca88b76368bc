const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** npm passes on the signal that the terminal has already sent, so one Ctrl+C can arrive twice. */
const ECHO_MS = 500;

/** Calls `listener` at each request to end, in place of ending. Gives the function that stops this. */
export function onStopSignal(listener: (signal: NodeJS.Signals) => unknown): () => void {
  let last: { signal: NodeJS.Signals; time: number } | undefined;
  const hear = (signal: NodeJS.Signals) => {
    if (signal === last?.signal && performance.now() - last.time < ECHO_MS) return;
    last = { signal, time: performance.now() };
    listener(signal);
  };
  // A terminal that has hung up fails every write, and saving must go on.
  const ignore = () => {};
  process.stderr.on('error', ignore);
  for (const signal of STOP_SIGNALS) process.on(signal, hear);
  return () => {
    process.stderr.off('error', ignore);
    for (const signal of STOP_SIGNALS) process.off(signal, hear);
  };
}
