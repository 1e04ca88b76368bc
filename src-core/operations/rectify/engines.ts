import { rectifyCorners } from './corners';

export default [rectifyCorners];
