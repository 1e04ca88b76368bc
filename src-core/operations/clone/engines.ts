import { cloneHeal, cloneStamp } from './brushes';

export default [cloneHeal, cloneStamp];
