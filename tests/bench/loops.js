// The baseline: a plain hand-written Metropolis loop for each model, with typed arrays, constants
// dropped, Box-Muller normals, a pass over the rows, and every draw stored.
const normal = () =>
  Math.sqrt(-2 * Math.log(1 - Math.random())) * Math.cos(2 * Math.PI * Math.random());

/** `root` is the proposal's sds, or the rows of a lower-triangular root of its covariance. */
export function metropolisLoop(logPosterior, start, root, iterations) {
  const size = start.length;
  const dense = typeof root[0] !== "number";
  const factor = Float64Array.from(root.flatMap((row) => (dense ? [...row] : row)));
  const draws = new Float64Array(iterations * size);
  const noise = new Float64Array(size);
  let current = Float64Array.from(start);
  let proposal = new Float64Array(size);
  let density = logPosterior(current);
  for (let t = 0; t < iterations; t++) {
    for (let i = 0; i < size; i++) {
      noise[i] = normal();
      let step = dense ? 0 : factor[i] * noise[i];
      if (dense) for (let j = 0; j <= i; j++) step += factor[i * size + j] * noise[j];
      proposal[i] = current[i] + step;
    }
    const proposed = logPosterior(proposal);
    if (Math.log(Math.random()) < proposed - density) {
      const spare = current;
      current = proposal;
      proposal = spare;
      density = proposed;
    }
    for (let i = 0; i < size; i++) draws[t * size + i] = current[i];
  }
  return draws;
}

/** With one parameter, nobody would write arrays. */
export function normalMeanLoop({ z }, start, sd, iterations) {
  const logPosterior = (mu) => {
    let squares = 0;
    for (let i = 0; i < z.length; i++) squares += (z[i] - mu) * (z[i] - mu);
    return -0.5 * squares - ((mu - 1) * (mu - 1)) / 4.5;
  };
  const draws = new Float64Array(iterations);
  let current = start;
  let density = logPosterior(current);
  for (let t = 0; t < iterations; t++) {
    const proposal = current + sd * normal();
    const proposed = logPosterior(proposal);
    if (Math.log(Math.random()) < proposed - density) {
      current = proposal;
      density = proposed;
    }
    draws[t] = current;
  }
  return draws;
}

export const gradientDensity =
  ({ latitude, temperature }) =>
  (p) => {
    if (p[0] < -4 || p[0] > 40 || p[1] < -4 || p[1] > 40 || p[3] <= 0 || p[4] <= 0)
      return -Infinity;
    const range = Math.max(p[1] - p[0], 0);
    let squares = 0;
    for (let i = 0; i < latitude.length; i++) {
      const residual = temperature[i] - p[0] - range / (1 + Math.exp(p[3] * (latitude[i] - p[2])));
      squares += residual * residual;
    }
    const logQ = Math.log(p[3]);
    const prior = -((p[2] - 45) * (p[2] - 45)) / 200 - logQ - 0.5 * (logQ + 2) * (logQ + 2);
    return prior - (latitude.length / 2 + 4) * Math.log(p[4]) - (0.5 * squares + 0.1) / p[4];
  };

/** The predictors row by row, after a column of ones. */
function design(predictors) {
  const rows = Array.from(predictors[0], (_, i) => [1, ...predictors.map((column) => column[i])]);
  return Float64Array.from(rows.flat());
}

export function linearDensity(y, predictors) {
  const x = design(predictors);
  const size = predictors.length + 1;
  return (p) => {
    if (p[size] <= 0) return -Infinity;
    let squares = 0;
    for (let i = 0; i < y.length; i++) {
      let residual = y[i];
      for (let j = 0; j < size; j++) residual -= p[j] * x[i * size + j];
      squares += residual * residual;
    }
    return -(y.length / 2 + 1) * Math.log(p[size]) - (0.5 * squares) / p[size];
  };
}

export function logisticDensity(y, predictors) {
  const x = design(predictors);
  const size = predictors.length + 1;
  return (p) => {
    let total = 0;
    for (let j = 0; j < size; j++) total -= (p[j] * p[j]) / 50;
    for (let i = 0; i < y.length; i++) {
      let eta = 0;
      for (let j = 0; j < size; j++) eta += p[j] * x[i * size + j];
      total += y[i] * eta - Math.log(1 + Math.exp(eta));
    }
    return total;
  };
}
