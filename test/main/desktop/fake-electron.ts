// Electron as its documentation describes it, with the rules that a shell can break: what must come before `ready`
// and what after, IPC that copies its values, a `close` that can be prevented, and objects that throw once destroyed.
import { EventEmitter } from 'node:events';
import { existsSync } from 'node:fs';
import { vi } from 'vitest';
import { createBridge } from '#main/desktop/preload-bridge';

/** Emits a preventable event, and tells whether it went unprevented. */
export function emitEvent(emitter, name, details = {}, ...rest) {
  let allowed = true;
  emitter.emit(name, { ...details, preventDefault: () => (allowed = false) }, ...rest);
  return allowed;
}

/** `locks` is shared by the instances on one computer. */
export function fakeElectron({ appPath = '/opt/mottle', switches = {}, locks = new Map() } = {}) {
  const computer = { ready: false, schemes: [], handlers: new Map(), replies: new Map(), windows: [] };
  const app = fakeApp(computer, { appPath, switches, locks });
  const defaultSession = fakeSession();
  const afterReady = (what) => ensure(computer.ready, `${what} is not there before ready`);
  const electron = {
    app,
    BrowserWindow: class extends FakeWindow {
      constructor(options) {
        afterReady('BrowserWindow');
        super(options, computer);
      }
    },
    dialog: { showOpenDialog: vi.fn(), showSaveDialog: vi.fn(), showMessageBox: vi.fn(), showErrorBox: vi.fn() },
    ipcMain: {
      handle(channel, reply) {
        ensure(!computer.replies.has(channel), `Attempted to register a second handler for '${channel}'`);
        computer.replies.set(channel, reply);
      },
    },
    Menu: { buildFromTemplate: vi.fn((items) => ({ items, popup: vi.fn() })), setApplicationMenu: vi.fn() },
    nativeTheme: { themeSource: 'system' },
    protocol: {
      registerSchemesAsPrivileged(schemes) {
        ensure(!computer.ready, 'registerSchemesAsPrivileged should be called before app is ready');
        computer.schemes = schemes;
      },
      handle(scheme, handler) {
        afterReady('protocol.handle');
        computer.handlers.set(`${scheme}:`, handler);
      },
    },
    session: {
      get defaultSession() {
        afterReady('session');
        return defaultSession;
      },
    },
  };
  return { electron, computer };
}

function ensure(condition, message) {
  if (!condition) throw new Error(message);
}

function fakeApp(computer, { appPath, switches, locks }) {
  const app = new EventEmitter();
  const paths = { userData: '/default', pictures: '/user/Pictures', documents: '/user/Documents' };
  const ready = new Promise((resolve) => app.once('ready', resolve));
  return Object.assign(app, {
    exitCode: undefined,
    commandLine: { getSwitchValue: (name) => switches[name] ?? '' },
    setAboutPanelOptions: vi.fn(),
    disableHardwareAcceleration: vi.fn(),
    addRecentDocument: vi.fn(),
    clearRecentDocuments: vi.fn(),
    getAppPath: () => appPath,
    getPath: (name) => paths[name],
    setPath(name, path) {
      ensure(existsSync(path), 'Failed to set path');
      paths[name] = path;
    },
    requestSingleInstanceLock(data) {
      const holder = locks.get(paths.userData);
      if (holder) holder.emit('second-instance', {}, ['mottle', '--added-by-chromium'], '/', structuredClone(data));
      else locks.set(paths.userData, app);
      return !holder;
    },
    whenReady: () => ready,
    becomeReady() {
      computer.ready = true;
      app.emit('ready');
    },
    quit() {
      for (const window of computer.windows) if (!window.isDestroyed()) window.close();
      if (computer.windows.every((window) => window.isDestroyed())) app.exit(0);
    },
    exit: (code) => void (app.exitCode ??= code),
  });
}

/** Until it is told otherwise, a session allows everything. */
function fakeSession() {
  const session = {
    spellChecks: true,
    checkPermission: () => true,
    requestPermission: (_page, _permission, reply) => reply(true),
    filters: [],
    setPermissionCheckHandler: (handler) => (session.checkPermission = handler),
    setPermissionRequestHandler: (handler) => (session.requestPermission = handler),
    setSpellCheckerEnabled: (enabled) => (session.spellChecks = enabled),
    setSpellCheckerLanguages: vi.fn(),
    webRequest: { onBeforeRequest: ({ urls }, listener) => (session.filters = [{ urls, listener }]) },
    allows(url) {
      let allowed = true;
      for (const { urls, listener } of session.filters) {
        if (urls.includes(`${new URL(url).protocol}//*/*`)) listener({ url }, ({ cancel }) => (allowed = !cancel));
      }
      return allowed;
    },
  };
  return session;
}

class FakeWindow extends EventEmitter {
  destroyed = false;
  minimized = false;

  constructor(options, computer) {
    super();
    this.options = options;
    this.visible = options.show ?? true;
    this.page = new FakePage(computer, this);
    computer.windows.push(this);
  }

  get webContents() {
    return this.alive().page;
  }

  alive() {
    ensure(!this.destroyed, 'Object has been destroyed');
    return this;
  }

  async loadURL(url) {
    await this.webContents.load(url);
    this.emit('ready-to-show');
  }

  close() {
    if (emitEvent(this.alive(), 'close')) this.destroy();
  }

  destroy = () => void (this.destroyed = true);
  isDestroyed = () => this.destroyed;
  isVisible = () => this.alive().visible;
  isMinimized = () => this.alive().minimized;
  restore = () => void (this.alive().minimized = false);
  show = () => void (this.alive().visible = true);
}

/** The web contents, and in `bridge`, `document` and `fetch` the view from inside them. */
class FakePage extends EventEmitter {
  crashed = false;
  loading = false;
  openWindow = () => ({ action: 'allow' });
  document = { activeElement: null, execCommand: vi.fn() };

  constructor(computer, window) {
    super();
    this.computer = computer;
    this.window = window;
  }

  async load(url) {
    this.loading = true;
    this.crashed = false;
    this.frame = { url, parent: null };
    this.renderer = Object.assign(new EventEmitter(), { invoke: (channel, detail) => this.invoke(channel, detail) });
    this.bridge = createBridge(this.renderer, { getPathForFile: (file) => file.onDiskAt ?? '' }, this.document);
    this.response = await this.fetch(url, {}, null);
    this.loading = false;
  }

  /** `initiator` is null for a request that no page made. */
  async fetch(path, init = {}, initiator = this.frame.url.replace(/\/$/, '')) {
    const url = new URL(path, this.frame.url);
    const { privileges } = this.computer.schemes.find(({ scheme }) => `${scheme}:` === url.protocol) ?? {};
    ensure(privileges?.standard && privileges.supportFetchAPI, 'ERR_UNKNOWN_URL_SCHEME');
    const request = Object.assign(new Request(url, init), initiator && { initiatorOrigin: initiator });
    return this.computer.handlers.get(url.protocol)(request);
  }

  async invoke(channel, detail, event = { sender: this, senderFrame: this.frame }) {
    await Promise.resolve();
    return structuredClone(await this.computer.replies.get(channel)(event, structuredClone(detail)));
  }

  /** As in Electron, a message that nobody listens to is lost. */
  send(channel, detail) {
    this.window.alive();
    this.renderer?.emit(channel, { sender: this.renderer }, structuredClone(detail));
  }

  crash(reason) {
    this.crashed = true;
    this.renderer = undefined;
    this.emit('render-process-gone', {}, { reason });
  }

  reload = () => void this.load(this.frame.url);
  setWindowOpenHandler = (handler) => void (this.openWindow = handler);
  isDestroyed = () => this.window.destroyed;
  isCrashed = () => this.crashed;
  isLoading = () => this.loading;
}
