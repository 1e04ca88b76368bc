import type { IpcMain, WebContents } from 'electron';
import { z } from 'zod';
import type { Notice, Question } from './channels';
import { isOwnUrl } from './scheme';

const closableSchema = z.object({ attempt: z.number(), failure: z.string().optional() });

/** The shell's end of `window.desktop`. */
export class PageLink {
  private attempt = 0;
  private onClosable: (failure?: string) => void = () => {};

  constructor(
    private readonly ipc: IpcMain,
    private readonly page: WebContents,
  ) {
    this.answer('closable', (detail) => {
      const { attempt, failure } = closableSchema.parse(detail);
      if (attempt === this.attempt) this.onClosable(failure);
    });
  }

  /** Answers only the top frame of our own window, and only while that shows our own page. */
  answer(question: Question, reply: (detail: unknown) => unknown): void {
    this.ipc.handle(question, ({ sender, senderFrame: frame }, detail: unknown) => {
      if (sender !== this.page || !frame || frame.parent || !isOwnUrl(frame.url)) {
        throw new Error('Only the studio may ask this.');
      }
      return reply(detail);
    });
  }

  tell(notice: Notice, detail?: unknown): void {
    if (!this.page.isDestroyed() && !this.page.isCrashed()) this.page.send(notice, detail);
  }

  /** Resolves once the page has sent the edits that it still holds. A page that hangs never settles it. */
  collectEdits(): Promise<void> {
    if (this.page.isCrashed() || this.page.isLoading()) return Promise.resolve();
    return new Promise((resolve, reject) => {
      this.onClosable = (failure) => (failure === undefined ? resolve() : reject(new Error(failure)));
      this.tell('closing', ++this.attempt);
    });
  }
}
