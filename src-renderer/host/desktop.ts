import type { DesktopBridge } from '#main/desktop/bridge';

/** Present under Electron, and absent in a browser. */
export const desktop = (window as { desktop?: DesktopBridge }).desktop;

export const isMac = navigator.userAgent.includes('Mac');
