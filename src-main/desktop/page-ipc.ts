import type { IpcMain, WebContents } from 'electron';
import { z } from 'zod';
import type { EventChannel, InvokeChannel } from './channels';
import { isOwnUrl } from './scheme';

const closableSchema = z.object({ attempt: z.number(), failure: z.string().optional() });

/** The main process's end of `window.desktop`. */
export class PageIpc {
  private attempt = 0;
  private onClosable: (failure?: string) => void = () => {};

  constructor(
    private readonly ipc: IpcMain,
    private readonly page: WebContents,
  ) {
    this.handle('closable', (detail) => {
      const { attempt, failure } = closableSchema.parse(detail);
      if (attempt === this.attempt) this.onClosable(failure);
    });
  }

  /** Answers only the top frame of our own window, and only while that shows our own page. */
  handle(channel: InvokeChannel, reply: (detail: unknown) => unknown): void {
    this.ipc.handle(channel, ({ sender, senderFrame: frame }, detail: unknown) => {
      if (sender !== this.page || !frame || frame.parent || !isOwnUrl(frame.url)) {
        throw new Error('Only the studio may ask this.');
      }
      return reply(detail);
    });
  }

  send(channel: EventChannel, detail?: unknown): void {
    if (!this.page.isDestroyed() && !this.page.isCrashed()) this.page.send(channel, detail);
  }

  /** Resolves once the page has sent the edits that it still holds. If the page hangs, it stays pending. */
  collectEdits(): Promise<void> {
    if (this.page.isCrashed() || this.page.isLoading()) return Promise.resolve();
    return new Promise((resolve, reject) => {
      this.onClosable = (failure) => (failure === undefined ? resolve() : reject(new Error(failure)));
      this.send('closing', ++this.attempt);
    });
  }
}
