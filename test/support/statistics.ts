export const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

export function correlation(a, b) {
  const centred = (values, middle = mean(values)) => values.map((value) => value - middle);
  const dot = (u, v) => u.reduce((sum, value, i) => sum + value * v[i], 0);
  const [u, v] = [centred(a), centred(b)];
  return dot(u, v) / Math.sqrt(dot(u, u) * dot(v, v));
}
