export const MANIFEST_NAME = 'project.mottle';
export const LAST_GOOD_NAME = 'project.mottle.bak';
export const SUBFOLDERS = ['inputs', 'masks', 'results'];
