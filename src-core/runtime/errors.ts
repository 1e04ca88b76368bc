/** A failure that the user can mend. The message is shown as it is, so it names the cause and the remedy. */
export class InputError extends Error {
  override name = 'InputError';
}

/** A wrong flag or setting. The command line exits with 2 for these. */
export class UsageError extends InputError {
  override name = 'UsageError';
}

/** Thrown through an engine to stop it. */
export class Cancelled extends Error {
  override name = 'Cancelled';

  constructor(message = 'Cancelled.') {
    super(message);
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
