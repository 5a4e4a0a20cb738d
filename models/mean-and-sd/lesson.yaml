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
    options: { walk: { steps: false } }
  labs:
    walk:
      view:
        playback: { speed: rising }
        options:
          walk: { ranges: { sigma: [-0.5, 3] } }
    shadows:
      view:
        panels: [walk, observations]
        options:
          observations: { range: [-1, 5] }
    moves:
      view: { playback: { at: 20 } }

labs:
  walk:
    view:
      options:
        walk: { ranges: { mu: [0.5, 4.5], sigma: [0, 3] } }
    setups:
      climb: { view: { playback: { at: 36 } } }
      roam: { view: { playback: { at: 1500 } } }
      small: { settings: { proposalSd: 0.03 }, view: { playback: { at: 200 } } }
      large: { settings: { proposalSd: 2 }, view: { playback: { at: 60 } } }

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
      slice:
        settings: &slice { sampler: slice, proposalSd: null }
        view: { playback: { at: 5 } }
      slice-run: { settings: *slice, view: { playback: null } }
      run: { view: { playback: null } }
