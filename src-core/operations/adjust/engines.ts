import { adjustLevels } from './levels';

export default [adjustLevels];
