import { materialRelief } from './relief';

export default [materialRelief];
