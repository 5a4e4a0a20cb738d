title: A walk on a map
summary: With two unknowns the posterior is a hill, and each marginal is a shadow of the walk.
order: 30

model: model.R
data: ../normal-mean/normal-mean.csv
settings:
  sampler: metropolis
  chains: 1
  init: { mu: 4, sigma: 2.5 }
  proposalSd: 0.15
  warmup: 500
  draws: 20000
view:
  panels: [walk]
  controls: [play, proposalSd]
  sliders:
    rows: { label: Observations, min: 2 }
  options:
    walk: { x: mu, y: sigma }

page:
  view:
    symbols: { mu: μ, sigma: σ }
    readings: [acceptance, ess]
  labs:
    shadows:
      view: { panels: [walk, observations] }

labs:
  walk:
    view:
      options:
        walk: { ranges: { mu: [0.5, 4.5], sigma: [0, 3] } }
    setups:
      small: { settings: { proposalSd: 0.03 } }
      large: { settings: { proposalSd: 2 } }

  shadows:
    rows: 5
    settings: { proposalSd: 0.6, draws: 40000, init: { mu: 2, sigma: 1 } }
    view:
      controls: [rows]
      options:
        walk: { ranges: { mu: [-1, 5], sigma: [0, 3.5] } }
    setups:
      all: { rows: null, settings: { proposalSd: 0.35 } }

  moves:
    settings: { sampler: componentwise, proposalSd: { mu: 0.2, sigma: 1.2 } }
    view:
      controls: [play, sampler, proposalSd]
      options:
        walk: { ranges: { mu: [0.5, 4.5], sigma: [0, 3] } }
    setups:
      slice: { settings: { sampler: slice, proposalSd: null } }
