import type { IpcRenderer, WebUtils } from 'electron';
import { messageOf } from '#core/runtime/errors';
import type { DesktopBridge, MenuCommand } from './bridge';
import type { EventChannel, InvokeChannel } from './channels';

const TEXT_FIELD = 'textarea, input:is(:not([type]), [type=text], [type=number], [type=search])';

/** Runs in the sandboxed preload script. The page gets these functions, and never the IPC object or its events. */
export function createBridge(ipc: IpcRenderer, webUtils: WebUtils, document: Document): DesktopBridge {
  const invoke = (channel: InvokeChannel, detail?: unknown) => ipc.invoke(channel, detail);
  const listen = <Detail>(channel: EventChannel, listener: (detail: Detail) => unknown) =>
    void ipc.on(channel, (_event, detail: Detail) => listener(detail));

  const beforeClosing: (() => Promise<void>)[] = [];
  listen<number>('closing', async (attempt) => {
    const failure = await Promise.all(beforeClosing.map(async (listener) => listener())).then(
      () => undefined,
      messageOf,
    );
    await invoke('closable', { attempt, failure });
  });

  return {
    pathOf: (file) => webUtils.getPathForFile(file),
    pickPictures: (options) => invoke('pickPictures', options),
    pickProject: () => invoke('pickProject'),
    pickProjectPlace: (options) => invoke('pickProjectPlace', options),
    pickExportPath: (options) => invoke('pickExportPath', options),
    onCommand(listener) {
      listen<MenuCommand>('command', (command) => {
        // On macOS the menu is the only way in which Cmd+Z reaches a text field.
        const typing = (command === 'undo' || command === 'redo') && document.activeElement?.matches(TEXT_FIELD);
        if (typing) document.execCommand(command);
        else listener(command);
      });
    },
    onOpen(listener) {
      // The shell keeps the paths until they are taken, so none is lost while the page loads.
      const take = async () => {
        const paths: string[] = await invoke('takePaths');
        if (paths.length > 0) listener(paths);
      };
      listen('pathsWaiting', take);
      void take();
    },
    onClosing: (listener) => void beforeClosing.push(listener),
  };
}
