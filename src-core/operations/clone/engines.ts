import { cloneHeal, clonePatch, cloneStamp } from './brushes';

export default [cloneHeal, cloneStamp, clonePatch];
