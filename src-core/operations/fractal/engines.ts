import { fractalExact } from './exact';
import { fractalRandom } from './random';

export default [fractalExact, fractalRandom];
