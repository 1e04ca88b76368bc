import { contextBridge, ipcRenderer, webUtils } from 'electron';
import { createBridge } from './page-side';

contextBridge.exposeInMainWorld('desktop', createBridge(ipcRenderer, webUtils, document));
