import { contextBridge, ipcRenderer, webUtils } from 'electron';
import { createBridge } from './preload-bridge';

contextBridge.exposeInMainWorld('desktop', createBridge(ipcRenderer, webUtils, document));
