// One even texture that lies between several, by histogram matching in a pyramid. blend.ts outlines the method.
export { blendTextures, type BlendPlan } from './blend';
