// Timing, and one line of the benchmark's table.
export async function seconds(work) {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Median seconds of each piece of work, taken in turns so that both meet the same machine. */
export async function race(works, rounds = 5) {
  const results = works.map(() => []);
  for (let round = 0; round <= rounds; round++) {
    for (const [i, work] of works.entries()) results[i].push(await seconds(work));
  }
  return results.map((all) => median(all.slice(1)));
}

export const figure = (value) =>
  Number(value.toPrecision(3)).toLocaleString("en-US", { maximumFractionDigits: 4 });

/** `target` is { atLeast } or { atMost }, or absent. */
export function report(name, value, unit, target = {}, detail = "") {
  const { atLeast, atMost } = target;
  const met = value >= (atLeast ?? -Infinity) && value <= (atMost ?? Infinity);
  const bound = atLeast ? `≥ ${atLeast}` : atMost ? `≤ ${atMost}` : "";
  const verdict = bound && `${bound} ${met ? "met" : "MISSED"}`;
  console.log(
    `${name.padEnd(46)}${`${figure(value)}${unit}`.padEnd(14)}${verdict.padEnd(14)}${detail}`,
  );
}
