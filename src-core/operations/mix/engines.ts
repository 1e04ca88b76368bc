import { mixPatch } from './patch';
import { mixUniversal } from './universal';

export default [mixPatch, mixUniversal];
