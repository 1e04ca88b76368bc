import { formatFigure } from '#core/operations/figures';
import type { Figure } from '#core/operations/operation';
import { InlineRunner } from '../jobs/inline';
import type { Runner } from '../jobs/runner';
import { isTurnedOff } from '../speedups';
import type { CommonFlags } from './flags';

const BAR_WIDTH = 30;

/** One run of a command: its runner, progress bar and messages. Only `--json` writes to stdout. */
export class Terminal {
  private readonly notices = new Set<string>();
  private barShown = false;

  private constructor(
    private readonly flags: CommonFlags,
    readonly runner: Runner,
  ) {}

  /** `action` gives the report. */
  static async run(flags: CommonFlags, action: (terminal: Terminal) => Promise<object>): Promise<void> {
    const RunnerClass = isTurnedOff('inline-runner') ? (await import('../jobs/pool')).Pool : InlineRunner;
    const terminal = new Terminal(flags, new RunnerClass(flags.threads));
    try {
      const report = await action(terminal);
      if (flags.json) console.log(JSON.stringify({ ...report, notices: [...terminal.notices] }, undefined, 2));
    } finally {
      terminal.clearBar();
      await terminal.runner.close();
    }
  }

  progress(fraction: number, label = ''): void {
    if (!process.stderr.isTTY) return;
    const bar = '█'.repeat(Math.round(BAR_WIDTH * Math.min(1, fraction))).padEnd(BAR_WIDTH, '░');
    const line = `${bar} ${Math.round(100 * fraction)}% ${printable(label)}`;
    process.stderr.write(`\r\x1b[K${line.slice(0, (process.stderr.columns || 80) - 1)}`);
    this.barShown = true;
  }

  notice(...notices: string[]): void {
    for (const notice of notices) {
      if (!this.notices.has(notice)) this.say(`mottle: ${notice}`);
      this.notices.add(notice);
    }
  }

  say(line: string): void {
    this.clearBar();
    console.error(printable(line));
  }

  /** For a person at a terminal. A script asks with `--json`. */
  showFigures(figures: Figure[]): void {
    if (process.stderr.isTTY && !this.flags.json)
      for (const figure of figures) this.say(`${figure.title}: ${formatFigure(figure)}`);
  }

  private clearBar(): void {
    if (this.barShown) process.stderr.write('\r\x1b[K');
    this.barShown = false;
  }
}

/** Replaces control characters, so that a name from a file cannot send escape sequences to the terminal. */
export function printable(text: string): string {
  return text.replace(/(?!\n)\p{Cc}/gu, '\uFFFD');
}
