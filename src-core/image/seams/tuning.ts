export const tuning = { edge: 0.4, rimWeight: 1, cutWeight: 1 };
