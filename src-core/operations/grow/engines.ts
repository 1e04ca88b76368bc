import { growLearned } from './learned';
import { growPatch } from './patch';
import { growSpectral } from './spectral';
import { growUniversal } from './universal';

export default [growPatch, growUniversal, growLearned, growSpectral];
