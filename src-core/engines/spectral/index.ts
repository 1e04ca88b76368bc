// Grow by filtering noise with the sample's spectrum.
export { growFromSpectrum } from './grow';
