/** The part of its declaration that is the same for every mix engine. */
export const mixTraits = { tintOriginsBy: 'input', canSweep: true } as const;
