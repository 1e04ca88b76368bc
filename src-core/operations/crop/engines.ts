import { cropBox } from './box';

export default [cropBox];
