// What the matching works on. The caller sets all of these before each call: see `uniformsOf` in ../../matching.ts.
/* eslint-disable prefer-const */
import { Ptr } from '../../../../../runtime/assembly/parts/pointer';
import { NNF_ADDRESS, NNF_MATCH, NNF_WORDS, PIXEL_BYTES, RADIUS } from '../../layout';

export let source: Ptr<i16> = 0;
export let sourceWidth: i32 = 0;
export let sourceHeight: i32 = 0;
export let invalidCounts: Ptr<u8> = 0;
export let maxInvalid: i32 = 0;
export let validCentres: Ptr<i32> = 0;
export let validCentreCount: i32 = 0;
export let reusePenalty: Ptr<f32> = 0;

export let target: Ptr<i16> = 0;
export let targetWidth: i32 = 0;
export let weights: Ptr<i16> = 0;
export let isUnknown: Ptr<u8> = 0;
export let overlapsAcross: Ptr<i32> = 0;
export let overlapsDown: Ptr<i32> = 0;

export let nnf: Ptr<i32> = 0;
export let previousNnf: Ptr<i32> = 0;
export let columns: i32 = 0;
export let rows: i32 = 0;
export let step: i32 = 0;
export let homeX: i32 = 0;
export let homeY: i32 = 0;

// A `Prior`, if `novelty` is not 0. A position times `priorScale`, plus a plane's x and y, is a position in that plane.
export let novelty: Ptr<f32> = 0;
export let offsetFactors: Ptr<f32> = 0;
export let zones: Ptr<u8> = 0;
export let priorScale: f32 = 0;
export let priorWidth: i32 = 0;
export let priorHeight: i32 = 0;
export let zonesWidth: i32 = 0;
export let zonesHeight: i32 = 0;
export let zonesX: f32 = 0;
export let zonesY: f32 = 0;
export let noveltyX: f32 = 0;
export let noveltyY: f32 = 0;
export let offsetsX: f32 = 0;
export let offsetsY: f32 = 0;

export let noveltyRelaxation: f32 = 0;
export let chroma: f32 = 0;
export let fineTexture: f32 = 0;
export let texture: f32 = 0;
export let biasTolerance: f32 = 0;
export let distanceCost: f32 = 0;
export let coherence: f32 = 0;
export let searchRadius: i32 = 0;
export let randomSamples: i32 = 0;
export let minWeight: f32 = 0;
export let rimRelaxation: f32 = 0;
export let majorityBonus: f32 = 0;
export let costFloor: f32 = 0;

export function entryAt(field: Ptr<i32>, column: i32, row: i32): usize {
  return field + 4 * NNF_WORDS * (row * columns + column);
}

export function matchOf(entry: usize): i32 {
  return load<i32>(entry, 4 * NNF_MATCH);
}

/** The address of the top left pixel of the source patch with this centre. */
export function cornerOf(match: i32): usize {
  return source + PIXEL_BYTES * (((match >> 16) - RADIUS) * sourceWidth + (match & 0xffff) - RADIUS);
}

export function setMatch(entry: usize, match: i32): void {
  store<i32>(entry, match, 4 * NNF_MATCH);
  store<usize>(entry, cornerOf(match), 4 * NNF_ADDRESS);
}
