import type { MenuItemConstructorOptions as Item } from 'electron';
import { basename, dirname, join } from 'node:path';
import { MANIFEST_NAME } from '#core/project/layout';
import type { Studio } from '../api/studio';
import type { MenuCommand } from './bridge';
import type { ElectronApi } from './electron';

const SEPARATOR: Item = { type: 'separator' };

interface MenuActions {
  send(command: MenuCommand): void;
  open(path: string): void;
}

/** Keeps the menu, and the system's recent documents, in step with the studio. */
export function showMenu({ app, Menu }: ElectronApi, studio: Studio, platform: string, actions: MenuActions): void {
  const clearRecent = async () => {
    app.clearRecentDocuments();
    await studio.settings.change({ recent: [] });
    studio.changed();
  };
  let shown: { project?: string; recent: string } | undefined;
  const update = () => {
    const { project, settings } = studio.state;
    const next = { project: project?.path, recent: JSON.stringify(settings.recent) };
    // A new menu closes the one that is open, and a job changes the state many times a second.
    if (shown && shown.project === next.project && shown.recent === next.recent) return;
    if (next.project && next.project !== shown?.project) app.addRecentDocument(join(next.project, MANIFEST_NAME));
    shown = next;
    const recent = recentItems(settings.recent, actions.open, clearRecent);
    Menu.setApplicationMenu(Menu.buildFromTemplate(template(platform, Boolean(project), recent, actions.send)));
  };
  studio.on('change', update);
  update();
}

function template(platform: string, hasProject: boolean, recent: Item[], send: MenuActions['send']): Item[] {
  const mac = platform === 'darwin';
  // The page handles these keys itself, as it must in a browser, so the menu only shows them.
  const always = (label: string, command: MenuCommand, key?: string): Item => ({
    id: command,
    label,
    click: () => send(command),
    ...(key && { accelerator: `CmdOrCtrl+${key}`, registerAccelerator: false }),
  });
  const inProject: typeof always = (...item) => ({ ...always(...item), enabled: hasProject });
  const onMac = (...items: Item[]) => (mac ? items : []);
  const elsewhere = (...items: Item[]) => (mac ? [] : items);

  const file: Item[] = [
    always('New Project…', 'newProject', 'N'),
    always('Open Project…', 'openProject', 'O'),
    { label: 'Open Recent', submenu: recent },
    SEPARATOR,
    always('Import Pictures…', 'importPictures', 'I'),
    inProject('Export…', 'export', 'E'),
    SEPARATOR,
    inProject('Save As…', 'saveAs', 'Shift+S'),
    inProject('Clear Unused Files', 'clearUnused'),
    inProject('Close Project', 'closeProject'),
    SEPARATOR,
    { role: mac ? 'close' : 'quit' },
  ];
  const edit: Item[] = [
    always('Undo', 'undo', 'Z'),
    always('Redo', 'redo', platform === 'win32' ? 'Y' : 'Shift+Z'),
    SEPARATOR,
    ...(['cut', 'copy', 'paste', 'selectAll'] as const).map((role) => ({ role })),
  ];
  const view: Item[] = [
    inProject('Zoom In', 'zoomIn', '='),
    inProject('Zoom Out', 'zoomOut', '-'),
    inProject('Fit to Window', 'zoomFit', '0'),
    inProject('Actual Pixels', 'zoomActual', '1'),
    SEPARATOR,
    { role: 'togglefullscreen' },
  ];
  const help = [always('Keyboard Shortcuts', 'showShortcuts'), ...elsewhere({ role: 'about' })];
  return [
    ...onMac({ role: 'appMenu' }),
    { label: '&File', submenu: file },
    { label: '&Edit', submenu: edit },
    { label: '&View', submenu: view },
    ...onMac({ role: 'windowMenu' }),
    { label: '&Help', role: 'help', submenu: help },
  ];
}

function recentItems(paths: string[], open: (path: string) => void, clear: () => void): Item[] {
  const labelOf = (path: string) => {
    const isAmbiguous = paths.some((other) => other !== path && basename(other) === basename(path));
    // A single & would mark the next letter as the item's key.
    return (isAmbiguous ? `${basename(path)} (${dirname(path)})` : basename(path)).replaceAll('&', '&&');
  };
  return [
    ...paths.map((path) => ({ label: labelOf(path), toolTip: path, click: () => open(path) })),
    ...(paths.length > 0 ? [SEPARATOR] : []),
    { label: 'Clear List', enabled: paths.length > 0, click: clear },
  ];
}
