import { mixBlend } from './blend';
import { mixPatch } from './patch';
import { mixUniversal } from './universal';

export default [mixPatch, mixBlend, mixUniversal];
