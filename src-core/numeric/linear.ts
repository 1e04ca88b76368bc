/**
 * Solves `matrix` x = b in place for each b of `rightSides`, by Gauss-Jordan elimination. The matrix is square, row by
 * row, and positive definite, as that of a least-squares fit is, so no pivoting is needed.
 */
export function solveLinear(matrix: Float64Array, rightSides: Float64Array[]): void {
  const size = rightSides[0].length;
  for (let pivot = 0; pivot < size; pivot++) {
    for (let row = 0; row < size; row++) {
      if (row === pivot) continue;
      const factor = matrix[row * size + pivot] / matrix[pivot * size + pivot];
      for (let k = pivot; k < size; k++) matrix[row * size + k] -= factor * matrix[pivot * size + k];
      for (const side of rightSides) side[row] -= factor * side[pivot];
    }
  }
  for (const side of rightSides) for (let row = 0; row < size; row++) side[row] /= matrix[row * size + row];
}
