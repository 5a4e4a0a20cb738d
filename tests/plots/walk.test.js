/** The walk's contours against direct draws from each target, and its strides against geometry. */
import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { encloses } from "../../web/plots/walk/contours.ts";
import { generator } from "../support/random.js";
import { assertNear, computed, referenceState, stateOf } from "./support.js";

const { uniform, normal } = generator(20);
const FLAT = "\nx ~ dflat()\ny ~ dflat()";
/** A chain that sees next to nothing of its target. */
const TIMID = { sampler: "metropolis", proposalSd: 1e-6, chains: 1, warmup: 0, draws: 50 };

const TARGETS = {
  banana: {
    model: "x ~ dnorm(0, 1)\ny ~ dnorm(2 * x^2, 0.4)",
    draw: (x = normal()) => [x, 2 * x * x + 0.4 * normal()],
  },
  ring: {
    model: `target += dnorm(sqrt(x^2 + y^2), 5, 0.3, log = TRUE) - log(x^2 + y^2 + 1e-9) / 2${FLAT}`,
    draw: (radius = 5 + 0.3 * normal(), angle = 2 * Math.PI * uniform()) => [
      radius * Math.cos(angle),
      radius * Math.sin(angle),
    ],
  },
  funnel: {
    model: "x ~ dnorm(0, exp(y / 2))\ny ~ dnorm(0, 3)",
    draw: (y = 3 * normal()) => [normal() * Math.exp(y / 2), y],
  },
  "a distant, narrow second mode": {
    model: `target += log_sum_exp(log(0.7) + dnorm(x, 0, 1, log = TRUE) + dnorm(y, 0, 1, log = TRUE),
      log(0.3) + dnorm(x, 25, 0.4, log = TRUE) + dnorm(y, -12, 0.4, log = TRUE))${FLAT}`,
    draw: () =>
      uniform() < 0.7 ? [normal(), normal()] : [25 + 0.4 * normal(), -12 + 0.4 * normal()],
  },
  "a thin ridge": {
    model: "x ~ dnorm(3, 1)\ny ~ dnorm(-2000 * x, 2)",
    draw: (x = 3 + normal()) => [x, -2000 * x + 2 * normal()],
  },
  "a peak in a corner": {
    model: "x ~ dexp(1000)\ny ~ dexp(0.001)",
    draw: () => [-Math.log(uniform()) / 1000, -Math.log(uniform()) * 1000],
  },
  "a log axis": {
    model: "x ~ dnorm(0, 1)\ny ~ dlnorm(1, 2)",
    log: ["y"],
    draw: () => [normal(), 1 + 2 * normal()],
  },
  "a funnel with more parameters that nothing reads": {
    model: "w[1:4] ~ dnorm(x, exp(y / 2))\nx ~ dnorm(0, exp(y / 2))\ny ~ dnorm(0, 3)",
    draw: (y = 3 * normal()) => [normal() * Math.exp(y / 2), y],
  },
  "two of three parameters": {
    model: "x ~ dnorm(z, 1)\ny ~ dnorm(z, 0.5)\nz ~ dnorm(0, 2)",
    draw: (z = 2 * normal()) => [z + normal(), z + 0.5 * normal()],
  },
};

describe("each contour encloses its stated probability, wherever the chain went", () => {
  for (const [name, { model, draw, log }] of Object.entries(TARGETS)) {
    test(name, async () => {
      const settings = { ...TIMID, init: { x: 1, y: 1 } };
      const { scene } = await computed("walk", stateOf(model, { settings }), {
        x: "x",
        y: "y",
        log,
      });
      const points = Array.from({ length: 3000 }, () => draw());
      assert.deepEqual(
        scene.target.contours.map(({ probability }) => probability),
        [0.99, 0.95, 0.8, 0.5],
      );
      for (const contour of scene.target.contours) {
        const { probability } = contour;
        const share = points.filter((point) => encloses(contour, point)).length / points.length;
        const error = Math.sqrt((probability * (1 - probability)) / points.length);
        assertNear(
          share,
          probability,
          4 * error + 0.005,
          `the share in the ${probability} contour`,
        );
      }
      const isInView = (point) =>
        scene.ranges.every(([from, to], axis) => point[axis] >= from && point[axis] <= to);
      assert.ok(points.filter(isInView).length > 0.96 * points.length);
    });
  }
});

test("a slice is narrower than the marginal, and says what it is", async () => {
  const state = stateOf(TARGETS["two of three parameters"].model, { settings: TIMID });
  const { scene } = await computed("walk", state, { x: "x", y: "y", contours: "slice" });
  assert.match(scene.target.explanation, /slice.*held at the mode/);
  // At z = 0 the two are independent normals, whose 95% contour has a radius of √5.991 sds.
  for (const [x, y] of scene.target.contours[1].rings.flat()) {
    assertNear(Math.hypot(x, y / 0.5), Math.sqrt(5.991), 0.03);
  }
});

test("other parameters are dropped only if they leave the marginal as it is", async () => {
  const isExact = async (rest) => {
    const model = `x ~ dnorm(2, 1)\ny ~ dnorm(0, 1)\n${rest}`;
    const settings = { ...TIMID, init: { x: 2, y: 0, w: 1 } };
    const { scene } = await computed("walk", stateOf(model, { settings }));
    return /exact/.test(scene.target.explanation);
  };
  assert.equal(await isExact("w ~ dnorm(x, 1)"), true);
  assert.equal(await isExact("w ~ dnorm(x, 1)\ntarget += -w^2"), false);
  assert.equal(await isExact("w ~ dnorm(0, x - 1)"), false);
});

test("`below` counts the draws under a value", async () => {
  const state = stateOf(TARGETS.banana.model.replace("2 * x^2", "0"), {
    settings: { draws: 5000 },
  });
  const { scene } = await computed("walk", state, { below: { x: -1.96, y: "low" } });
  assert.equal(scene.thresholds.length, 1);
  assertNear(scene.thresholds[0].share, 0.025, 4 * Math.sqrt((0.025 * 0.975) / 20_000));
});

test("an improper posterior gets no contours", async () => {
  const state = stateOf(`target += -(x + y)^2${FLAT}`, {
    settings: { ...TIMID, init: { x: 0, y: 0 } },
  });
  const { scene } = await computed("walk", state);
  assert.deepEqual(scene.target.contours, []);
  assert.match(scene.target.explanation, /improper/);
});

test("one parameter is refused in plain words", async () => {
  await assert.rejects(computed("walk", referenceState("normal-mean")), /needs two parameters/);
});

describe("strides", () => {
  const model = "x ~ dnorm(0, 1)\ny ~ dgamma(4, 2)";
  const walk = async (settings, text = model) => {
    const state = stateOf(text, {
      settings: { chains: 1, warmup: 0, draws: 100, init: { x: 1, y: 2 }, ...settings },
    });
    return (await computed("walk", state, { x: "x", y: "y" }, 20)).scene;
  };

  test("a proposal is an ellipse on its own scale", async () => {
    const { strides } = await walk({
      sampler: "metropolis",
      proposalSd: { x: 0.5, y: 0.3 },
      logScale: ["y"],
    });
    const { from, outlines } = strides.at(-1);
    assert.equal(outlines.length, 2);
    for (const [i, outline] of outlines.entries()) {
      for (const [x, y] of outline) {
        assertNear(Math.hypot((x - from[0]) / 0.5, Math.log(y / from[1]) / 0.3), i + 1, 1e-9);
      }
    }
  });

  test("the moves join up into the chain's own draws", async () => {
    const { strides, cloud, current } = await walk({ sampler: "metropolis", proposalSd: 1.5 });
    const ends = strides.map(({ accepted, from, to }) => (accepted ? to : from));
    assert.deepEqual(
      ends,
      Array.from(cloud[0][0], (x, i) => [x, cloud[1][0][i]]),
    );
    assert.deepEqual(current, ends.at(-1));
    assert.equal(new Set(strides.map(({ accepted }) => accepted)).size, 2);
  });

  test("one-at-a-time updates are at right angles", async () => {
    const text = "x ~ dnorm(0, 1)\ny ~ dnorm(x, 0.5)";
    const { strides } = await walk({ sampler: "gibbs", blocked: false }, text);
    assert.equal(strides.length, 40);
    for (const { from, to } of strides) assert.ok((from[0] === to[0]) !== (from[1] === to[1]));
  });

  test("so is their way in from a distant start", async () => {
    const settings = { sampler: "componentwise", proposalSd: 1, warmup: 20, init: { x: 9, y: 12 } };
    const {
      approaches: [path],
      strides,
    } = await walk(settings);
    const distinct = (points) => [...new Set(points.map(String))];
    const visited = distinct([
      [9, 12],
      ...strides.filter(({ accepted }) => accepted).map(({ to }) => to),
    ]);
    assert.ok(distinct(path).length > 5);
    assert.deepEqual(distinct(path), visited.slice(0, distinct(path).length));
  });

  test("a slice's bracket holds its start, its refusals and its end", async () => {
    const { strides } = await walk({ sampler: "slice" });
    assert.ok(strides.some(({ refused }) => refused.length > 0));
    for (const { bracket, from, to, refused } of strides) {
      for (const point of [from, to, ...refused]) {
        assert.ok(
          point.every(
            (value, axis) => (value - bracket[0][axis]) * (value - bracket[1][axis]) <= 1e-18,
          ),
        );
      }
    }
  });

  test("a leapfrog path ends at its proposal", async () => {
    const { strides } = await walk({ sampler: "hmc", stepSize: 0.1, leapfrogSteps: 12 });
    assert.equal(strides.length, 20);
    for (const { path, to } of strides) {
      assert.ok(path.length >= 6);
      assert.deepEqual(path.at(-1), to);
    }
  });
});

test("divergences are marked in the funnel's neck", async () => {
  const settings = { sampler: "hmc", stepSize: 0.6, leapfrogSteps: 15, warmup: 0, draws: 1000 };
  const { scene } = await computed("walk", stateOf(TARGETS.funnel.model, { settings }), {
    x: "x",
    y: "y",
  });
  const low = scene.divergences.filter(([, y]) => y < 0);
  assert.ok(low.length >= 10 && low.length > 0.6 * scene.divergences.length);
});
