import { evenLight } from './light';

export default [evenLight];
