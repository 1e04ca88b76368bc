import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { runInNewContext } from 'node:vm';
import { describe, expect, test, vi } from 'vitest';
import { temporaryFolder } from '../../support/hosts';
import { emitEvent } from './fake-electron';
import { startShell } from './start-shell';

describe('the window', () => {
  test('is sandboxed, and shows the real page with its security policy', async () => {
    const { window, page, nativeTheme, stdout } = await startShell({ env: { MOTTLE_LAUNCHED: '1' } });
    expect(window.options).toMatchObject({ show: false, minWidth: 1024, minHeight: 640 });
    expect(window.options.webPreferences).toMatchObject({ sandbox: true, contextIsolation: true, spellcheck: false });
    expect([window.options.icon, window.options.webPreferences.preload].map(existsSync)).toEqual([true, true]);
    expect(window.visible).toBe(true);
    expect(page.response.headers.get('Content-Security-Policy')).toContain("default-src 'self'");
    expect(await page.response.text()).toContain('Mottle</title>');
    expect(nativeTheme.themeSource).toBe('dark');
    expect(String(stdout.read())).toBe('mottle: the window is open\n');
  });

  test('has a preload script that needs nothing but Electron', () => {
    const exposeInMainWorld = vi.fn();
    const modules = { electron: { contextBridge: { exposeInMainWorld }, ipcRenderer: { on() {} } } };
    const require = vi.fn((name) => modules[name]);
    runInNewContext(readFileSync('dist/preload.cjs', 'utf8'), { require, document: {} });
    expect(require.mock.calls).toEqual([['electron']]);
    const [name, bridge] = exposeInMainWorld.mock.lastCall;
    expect([name, typeof bridge.pickPictures, bridge.invoke]).toEqual(['desktop', 'function', undefined]);
  });

  test('goes nowhere else, and has neither the network nor permissions', async () => {
    const { page, session } = await startShell();
    const goes = (url, isMainFrame = true) => emitEvent(page, 'will-frame-navigate', { url, isMainFrame });
    expect(goes('mottle://studio/')).toBe(true);
    expect(goes('mottle://studio/', false)).toBe(false);
    for (const url of ['file:///photo.png', 'https://studio/', 'mottle://studio.example/'])
      expect(goes(url)).toBe(false);
    expect(page.openWindow({ url: 'mottle://studio/' })).toEqual({ action: 'deny' });
    expect(emitEvent(page, 'will-attach-webview')).toBe(false);

    const { allows, checkPermission, requestPermission, spellChecks } = session.defaultSession;
    expect(['http', 'https', 'wss'].map((scheme) => allows(`${scheme}://a.example/`))).toEqual([false, false, false]);
    expect(allows('mottle://studio/api/state')).toBe(true);
    expect(checkPermission(page, 'clipboard-read')).toBe(false);
    expect(await new Promise((reply) => requestPermission(page, 'media', reply))).toBe(false);
    expect(spellChecks).toBe(false);
  });

  test('is the only one that the handler and the dialogs answer', async () => {
    const { page } = await startShell();
    expect((await page.fetch('api/state')).status).toBe(200);
    for (const origin of ['null', 'https://a.example', 'mottle://other']) {
      expect((await page.fetch('api/state', {}, origin)).status).toBe(403);
    }
    expect((await page.fetch('mottle://other/api/state')).status).toBe(403);
    for (const event of [
      { sender: {}, senderFrame: page.frame },
      { sender: page, senderFrame: null },
      { sender: page, senderFrame: { url: page.frame.url, parent: page.frame } },
      { sender: page, senderFrame: { url: 'file:///photo.svg', parent: null } },
    ]) {
      await expect(page.invoke('pickProject', undefined, event)).rejects.toThrow('Only the studio');
    }
  });

  test('lets go of an event stream whose body is cancelled', async () => {
    const { page, studio } = await startShell();
    const before = studio.listenerCount('change');
    const reader = (await page.fetch('api/events')).body.getReader();
    expect(Buffer.from((await reader.read()).value).toString()).toContain('"revision"');
    expect(studio.listenerCount('change')).toBe(before + 1);
    await reader.cancel();
    await expect.poll(() => studio.listenerCount('change')).toBe(before);
  });

  test('reloads after a crash, with the project still open', async () => {
    const { page, dialog, api, home } = await startShell();
    await api.post('project/new', { path: join(home, 'Wall') });
    dialog.showMessageBox.mockResolvedValue({ response: 0 });
    page.crash('oom');
    await expect.poll(() => page.crashed).toBe(false);
    expect((await api.state()).project.name).toBe('Wall');
  });

  test('that cannot open says why, to the command or else to the user', async () => {
    const beforeReady = ({ BrowserWindow }) =>
      (BrowserWindow.prototype.loadURL = () => Promise.reject(Error('No GPU')));
    const launched = await startShell({ beforeReady, env: { MOTTLE_LAUNCHED: '1' } });
    expect([launched.app.exitCode, String(launched.stderr.read())]).toEqual([1, 'mottle: the window failed: No GPU\n']);
    const { dialog } = await startShell({ beforeReady });
    expect(dialog.showErrorBox).toHaveBeenCalledWith('Mottle cannot start', 'No GPU');
  });
});

describe('what the system asks to open', () => {
  test('reaches the page once, however early it came', async () => {
    const home = temporaryFolder();
    const [photo, early] = [join(home, 'é b.png'), join(home, 'early.png')];
    const { page, app } = await startShell({
      home,
      appPath: home,
      argv: ['electron', '--inspect=0', '.', '--threads=1', 'Wall', pathToFileURL(photo).href],
      beforeReady: ({ app }) => expect(emitEvent(app, 'open-file', {}, early)).toBe(false),
    });
    const opened = vi.fn();
    page.bridge.onOpen(opened);
    await expect.poll(() => opened.mock.calls).toEqual([[[join(home, 'Wall'), photo, early]]]);
    emitEvent(app, 'open-file', {}, photo);
    await expect.poll(() => opened.mock.calls.slice(1)).toEqual([[[photo]]]);
  });

  test('in a second instance goes to the first, which comes to the front', async () => {
    const locks = new Map();
    const { page, window, home } = await startShell({ locks });
    const opened = vi.fn();
    page.bridge.onOpen(opened);
    window.minimized = true;
    const second = await startShell({ locks, home, argv: ['mottle', 'Wall'] });
    expect([second.app.exitCode, second.window, window.minimized]).toEqual([0, undefined, false]);
    await expect.poll(() => opened.mock.calls).toEqual([[[join(home, 'Wall')]]]);
    expect((await startShell({ locks })).window.visible).toBe(true);
  });
});

describe('the menu', () => {
  test.each(['linux', 'darwin', 'win32'])(
    'on %s sends every command, and leaves keys to the page',
    async (platform) => {
      const { page, menuItems } = await startShell({ platform });
      const sent = [];
      page.bridge.onCommand((command) => sent.push(command));
      for (const item of menuItems()) if (item.id) item.click();
      const declared = /MenuCommand =([^;]+);/
        .exec(readFileSync('src-main/desktop/bridge.ts', 'utf8'))[1]
        .match(/\w+/g);
      expect(sent.toSorted()).toEqual(declared.toSorted());
      expect(menuItems().filter((item) => item.accelerator && item.registerAccelerator !== false)).toEqual([]);
      expect(menuItems().map(({ role }) => role)).toEqual(
        expect.arrayContaining(['cut', 'copy', 'paste', 'selectAll', platform === 'darwin' ? 'appMenu' : 'quit']),
      );
    },
  );

  test('undoes typing, not the project, in a text field', async () => {
    const { page, menuItem } = await startShell({ platform: 'darwin' });
    const sent = vi.fn();
    page.bridge.onCommand(sent);
    page.document.activeElement = { matches: () => true };
    menuItem('Undo').click();
    expect([sent.mock.calls, page.document.execCommand.mock.calls]).toEqual([[], [['undo']]]);
  });

  test('follows the open project and the recent ones', async () => {
    const { page, api, app, home, menuItem, Menu } = await startShell();
    const recent = () => menuItem('Open Recent').submenu.flatMap(({ label }) => label ?? []);
    expect(menuItem('Export…').enabled).toBe(false);
    for (const name of ['a/Wall', 'b/Wall', 'Salt & rust']) await api.post('project/new', { path: join(home, name) });
    expect(menuItem('Export…').enabled).toBe(true);
    expect(recent()).toEqual(['Salt && rust', `Wall (${join(home, 'b')})`, `Wall (${join(home, 'a')})`, 'Clear List']);
    expect(app.addRecentDocument).toHaveBeenLastCalledWith(join(home, 'Salt & rust', 'project.mottle'));

    Menu.setApplicationMenu.mockClear();
    await api.post('settings', { brushSize: 9 });
    expect(Menu.setApplicationMenu).not.toHaveBeenCalled();
    await api.post('project/close', { discard: false });

    const opened = new Promise((resolve) => page.bridge.onOpen(resolve));
    menuItem('Salt && rust').click();
    expect(await opened).toEqual([join(home, 'Salt & rust')]);
    await menuItem('Clear List').click();
    expect(recent()).toEqual(['Clear List']);
    expect(app.clearRecentDocuments).toHaveBeenCalled();
  });
});

describe('a dialog', () => {
  test('starts where the last one ended, also after a restart', async () => {
    const { page, dialog, home } = await startShell();
    const photo = join(home, 'Photos', 'WALL.JPG');
    mkdirSync(join(home, 'Photos'));
    writeFileSync(photo, '');
    dialog.showOpenDialog.mockResolvedValue({ canceled: false, filePaths: [photo] });
    expect(await page.bridge.pickPictures({ multiple: true })).toEqual([photo]);
    const options = dialog.showOpenDialog.mock.lastCall[1];
    expect(options).toMatchObject({ defaultPath: '/user/Pictures', properties: ['openFile', 'multiSelections'] });
    expect(options.filters[0].extensions).toEqual(expect.arrayContaining(['jpg', 'JPG', 'psd']));

    const next = await startShell({ home });
    next.dialog.showSaveDialog.mockResolvedValue({ canceled: true, filePath: '' });
    for (const name of ['../50/50', '../50/50.png']) {
      expect(await next.page.bridge.pickExportPath({ name, extension: 'png' })).toBeUndefined();
      expect(next.dialog.showSaveDialog.mock.lastCall[1]).toMatchObject({
        defaultPath: join(home, 'Photos', '_50_50.png'),
        properties: expect.arrayContaining(['showOverwriteConfirmation']),
      });
    }
  });

  test('never starts inside the project that was picked, nor in a folder that is gone', async () => {
    const { page, dialog, home, api } = await startShell();
    const manifest = join(home, 'Wall', 'project.mottle');
    dialog.showOpenDialog.mockResolvedValue({ canceled: false, filePaths: [manifest] });
    expect(await page.bridge.pickProject()).toBe(manifest);
    expect((await api.state()).settings.lastFolder).toBe(home);

    await api.post('settings', { lastFolder: join(home, 'gone') });
    dialog.showSaveDialog.mockResolvedValue({ canceled: false, filePath: join(home, 'New') });
    expect(await page.bridge.pickProjectPlace({ name: 'Wall' })).toBe(join(home, 'New'));
    expect(dialog.showSaveDialog.mock.lastCall[1].defaultPath).toBe(join('/user/Documents', 'Wall'));
  });
});
