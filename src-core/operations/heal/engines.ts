import { healPatch } from './patch';
import { healVoter } from './voter';

export default [healPatch, healVoter];
