title: Fitting a line
summary: Three parameters at once. What the data say, how to tune, and why correlation slows a chain.
order: 40
menu:
  A straight line: ""
  A straight line, flat on the precision: precision

model: model.R
data: regression.csv # simulated as 5 x + N(0, 10)
truth: { a: 5, b: 0, sigma: 10 }
settings:
  sampler: metropolis
  chains: 1
  init: { a: 4, b: 0, sigma: 10 }
  proposalSd: { a: 0.1, b: 0.5, sigma: 0.3 }
  warmup: 5000
  draws: 5000
view:
  panels: [posterior, trace]
  controls: [a.mean, a.sd, rows]

page:
  view: { readings: [], symbols: { sigma: σ, tau: τ } }
  labs:
    line:
      view: { options: { fit: { ranges: { y: [-130, 150] } } } }
    likelihood:
      view: { options: { likelihood: { at: 3.5 } } }
    tuning:
      ghost:
        label: Well tuned
        settings:
          sampler: metropolis
          chains: 1
          proposalSd: { a: 0.28, b: 2.5, sigma: 1.8 }
          warmup: 5000
          draws: 5000
      view: { readings: [acceptance, ess], options: { trace: { stretch: start, parameters: [b] } } }
    shifted:
      view: { readings: [acceptance, ess] }

labs:
  line:
    settings:
      &auto { sampler: auto, chains: 4, init: null, proposalSd: null, warmup: 1000, draws: 2500 }
    view:
      panels: [fit]
      controls: [rows, a.sd]
      sliders:
        rows: { label: Points, min: 4 }
        a.sd: { label: Prior sd of the slope, min: 0.1, max: 100, log: true }
      options:
        fit: { curves: 20 }

  likelihood:
    settings: *auto
    view:
      panels: [likelihood]
      controls: []
      parameter: a
      options:
        likelihood: { others: truth, ranges: { a: [3, 7] } }
    setups:
      profile: { view: { options: { likelihood: { others: profile, behind: truth, at: null } } } }
      peak: { view: { options: { likelihood: { at: 4.8 } } } }

  least-squares:
    settings: *auto
    view:
      panels: [maximum-likelihood]
      controls: []

  tuning:
    view:
      panels: [trace]
      controls: [proposalSd]
      options:
        trace: { parameters: all }
    setups:
      tiny:
        settings: { proposalSd: { a: 0.001 } }
        view: { options: { trace: { stretch: all, parameters: [a] } } }
      huge:
        settings: { proposalSd: { a: 1000 } }
        view: &all { options: { trace: { stretch: all, parameters: all } } }
      hidden: { settings: { proposalSd: { a: 0.001, b: 7, sigma: 0.3 } }, view: *all }

  shifted:
    model: centred.R
    data: shifted.csv
    truth: null
    settings: { init: mode, proposalSd: { a: 0.28, b: 2.5, sigma: 1.8 }, draws: 20000 }
    view:
      panels: [pairs]
      controls: [centre]
      sliders:
        centre: { label: Subtract from x, min: 0, max: 40 }
      options:
        pairs: { x: a, y: b }
    setups:
      lines:
        view:
          panels: [fit]
          options: { fit: { curves: 20, edit: false, ranges: { x: [0, 36], y: [-20, 200] } } }
      wider:
        ghost: { label: Before the shift, data: regression.csv, model: model.R }
        view: { panels: [marginals], options: { marginals: { parameters: [a, b] } } }
      steps: { view: &walk { panels: [walk], options: { walk: { x: a, y: b } } } }
      shaped:
        settings: { proposalSd: null, proposalCov: hessian, proposalScale: 2 }
        view: *walk

  # These three are on the page of the lesson `traps`.
  outlier:
    settings: *auto
    view:
      panels: [fit, posterior]
      controls: []
      parameter: a

  underflow:
    settings: *auto
    view:
      panels: [underflow]
      controls: []

  precision:
    model: flat-precision.R
    truth: { tau: 0.01 }
    settings: { <<: *auto, draws: 10000 }
    view:
      panels: [posterior]
      controls: []
      parameter: sigma
