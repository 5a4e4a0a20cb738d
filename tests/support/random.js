/**
 * Seeded random numbers that owe nothing to the engine's own: Knuth's 64-bit congruential
 * generator, with Box-Muller normals. It uses nothing outside itself, so its text can run in a page.
 */
export function generator(seed) {
  let state = BigInt(seed);
  const uniform = () => {
    state = BigInt.asUintN(64, state * 6364136223846793005n + 1442695040888963407n);
    return (Number(state >> 12n) + 0.5) / 2 ** 52;
  };
  const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  const poisson = (mean) => {
    let count = 0;
    for (let product = uniform(); product > Math.exp(-mean); product *= uniform()) count++;
    return count;
  };
  /** A chain of standard normal draws whose lag-1 correlation is `rho`. */
  const autoregression = (length, rho) => {
    let value = normal();
    return Float64Array.from({ length }, () => {
      value = rho * value + Math.sqrt(1 - rho * rho) * normal();
      return value;
    });
  };
  uniform();
  return { uniform, normal, poisson, autoregression };
}
