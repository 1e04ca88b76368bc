import { tilePatch } from './patch';

export default [tilePatch];
