import { app, BrowserWindow, dialog, ipcMain, Menu, nativeTheme, protocol, session } from 'electron';
import { runShell } from './shell';

void runShell({ app, BrowserWindow, dialog, ipcMain, Menu, nativeTheme, protocol, session }, process);
