import { app, BrowserWindow, dialog, ipcMain, Menu, nativeTheme, protocol, session } from 'electron';
import { runShell } from './shell';

// Not awaited: Electron is not ready until this module has run, so waiting for that here would never end.
void runShell({ app, BrowserWindow, dialog, ipcMain, Menu, nativeTheme, protocol, session }, process);
