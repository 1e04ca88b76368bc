import type { IpcRenderer, WebUtils } from 'electron';
import { messageOf } from '#core/runtime/errors';
import type { DesktopBridge, MenuCommand } from './bridge';
import type { Notice, Question } from './channels';

const TEXT_FIELD = 'textarea, input:is(:not([type]), [type=text], [type=number], [type=search])';

/** Runs in the sandboxed preload script. The page gets these functions, and never the IPC object or its events. */
export function createBridge(ipc: IpcRenderer, webUtils: WebUtils, document: Document): DesktopBridge {
  const ask = (question: Question, detail?: unknown) => ipc.invoke(question, detail);
  const hear = <Detail>(notice: Notice, listener: (detail: Detail) => unknown) =>
    void ipc.on(notice, (_event, detail: Detail) => listener(detail));

  const beforeClosing: (() => Promise<void>)[] = [];
  hear<number>('closing', async (attempt) => {
    const failure = await Promise.all(beforeClosing.map(async (listener) => listener())).then(
      () => undefined,
      messageOf,
    );
    await ask('closable', { attempt, failure });
  });

  return {
    pathOf: (file) => webUtils.getPathForFile(file),
    pickPictures: (options) => ask('pickPictures', options),
    pickProject: () => ask('pickProject'),
    pickProjectPlace: (options) => ask('pickProjectPlace', options),
    pickExportPath: (options) => ask('pickExportPath', options),
    onCommand(listener) {
      hear<MenuCommand>('command', (command) => {
        // On macOS the menu is the only way in which Cmd+Z reaches a text field.
        const typing = (command === 'undo' || command === 'redo') && document.activeElement?.matches(TEXT_FIELD);
        if (typing) document.execCommand(command);
        else listener(command);
      });
    },
    onOpen(listener) {
      // The shell keeps the paths until they are taken, so none is lost while the page loads.
      const take = async () => {
        const paths: string[] = await ask('takePaths');
        if (paths.length > 0) listener(paths);
      };
      hear('pathsWaiting', take);
      void take();
    },
    onClosing: (listener) => void beforeClosing.push(listener),
  };
}
