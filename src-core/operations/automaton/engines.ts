import { automatonCells } from './cells';

export default [automatonCells];
