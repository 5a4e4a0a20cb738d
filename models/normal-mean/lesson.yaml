title: Metropolis, one step at a time
summary: Propose, compare, accept or stay. Then burn-in, the size of the step, and an exact check.
order: 20
menu:
  A walk, step by step: playing
  The mean of a normal: ""
replaces: { metropolis: step, playing: "" }

model: model.R
data: normal-mean.csv # simulated from N(2, 1)
settings:
  sampler: metropolis
  chains: 1
  init: { mu: 5 }
  proposalSd: 0.5
  warmup: 500
  draws: 4500
view:
  panels: [posterior, trace]
  controls: [mu.mean, mu.sd, rows, proposalSd]
  sliders:
    mu.mean: { min: -3, max: 7 }
    mu.sd: { min: 0.05, max: 10, log: true }
    rows: { label: Observations }

page:
  view:
    symbols: { mu: μ }
    readings: [acceptance, ess]
    sliders:
      draws: { label: Iterations kept }
  labs:
    metropolis: &untaught { view: { readings: [] } }
    playing: *untaught
    burn-in: *untaught
    tuning:
      view:
        options:
          posterior: { range: [1, 5] }
    prior:
      view:
        panels: [posterior, observations]
        options:
          posterior: &data-range { range: [-1, 5.5] }
          observations: *data-range

labs:
  metropolis:
    settings: { init: { mu: 1.8 }, proposalSd: 0.3, warmup: 0, draws: 10000, seed: 853 }
    view:
      panels: [metropolis]
      controls: [proposalSd]
      options:
        metropolis: { range: [1.3, 3.05] }
      sliders:
        proposalSd: &steps { min: 0.02, max: 5, log: true }
    setups:
      uphill: { view: { playback: { at: 1 } } }
      downhill: { view: { playback: { at: 2 } } }
      refused: { view: { playback: { at: 3 } } }
      hundred: { view: { playback: { at: 100 } } }
      all: { view: { playback: { at: 10000 } } }

  playing:
    model: |
      z ~ dnorm(mu, 1)
      mu ~ dnorm(1, 0.6)
    rows: 10
    settings: { init: { mu: 1.5 }, proposalSd: 0.45, warmup: 0, draws: 25000, seed: 853 }
    view:
      panels: [metropolis]
      playback: { auto: true }
      options:
        metropolis: { prior: true, likelihood: true, range: [0, 3.4] }
      sliders:
        mu.mean: { min: -1, max: 4 }
        mu.sd: { min: 0.15, max: 5, log: true }
        proposalSd: *steps

  step:
    view:
      panels: [step]
      controls: [proposalSd, init]

  burn-in:
    view:
      panels: [trace, posterior]
      controls: [init, warmup, draws]
      options: &bare
        posterior: { prior: false, likelihood: false }
      sliders:
        init.mu: { min: -30, max: 30 }
    setups:
      none: { settings: { warmup: 0, draws: 500 } }
      far: { settings: { init: { mu: 30 }, warmup: 0, draws: 500 } }

  tuning:
    view:
      panels: [trace, posterior]
      controls: [proposalSd, draws]
      options: *bare
    setups:
      timid: { settings: { proposalSd: 0.02, warmup: 0, draws: 500 } }
      timid-longer: { settings: { proposalSd: 0.02, warmup: 0, draws: 1000 } }
      timid-inside:
        settings: &inside { proposalSd: 0.02, init: { mu: 2.2 }, warmup: 0, draws: 1000 }
        ghost:
          label: Steps of 0.5
          settings: { <<: *inside, sampler: metropolis, chains: 1, proposalSd: 0.5 }
      bold: { settings: { proposalSd: 10, warmup: 0, draws: 500 } }
      bold-longer: { settings: { proposalSd: 10, warmup: 0, draws: 1000 } }

  practice:
    rows: 4
    settings: { proposalSd: 0.05, init: { mu: 2 } }
    view:
      panels: [trace]
      controls: [proposalSd]

  prior:
    view:
      panels: [posterior]
      controls: [mu, rows]
    setups:
      uniform:
        model: |
          z ~ dnorm(mu, 1)
          mu ~ dunif(0, 5)
      cauchy:
        model: |
          z ~ dnorm(mu, 1)
          mu ~ dcauchy(1, 1.5)
      two: { rows: 2, ghost: { label: All twenty, rows: 20, settings: { sampler: auto } } }

  exact:
    view:
      panels: [exact]
      controls: [draws, rows]
      sliders:
        draws: { min: 100, max: 500000, log: true }
    setups:
      short: { settings: { draws: 200 } }
      long: { settings: { draws: 200000 } }
