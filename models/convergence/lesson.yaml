title: Can you trust this run?
summary: Several chains, autocorrelation, thinning, R-hat and effective sample size.
order: 50

model: ../regression/model.R
data: ../regression/shifted.csv
settings:
  sampler: metropolis
  chains: 4
  init:
    - { a: 3, b: 40, sigma: 5 }
    - { a: 7, b: -40, sigma: 20 }
    - { a: 4, b: -25, sigma: 30 }
    - { a: 6, b: 25, sigma: 15 }
  proposalSd: { a: 0.1, b: 0.5, sigma: 0.3 }
  warmup: 5000
  draws: 20000
view:
  panels: [trace, summary]
  controls: [draws, warmup]
  parameter: b
  sliders:
    draws: { min: 100, max: 200000, log: true }

page:
  view: { symbols: { sigma: σ }, readings: [ess] }
  labs:
    chains: { view: { readings: [rhat], controls: [draws, warmup] } }
    calm: { view: { readings: [rhat] } }
    memory: { view: { options: { autocorrelation: { lags: 600 } } } }
    errors:
      settings: { seed: 3 }
      view: { options: { coda: { bars: true, parameters: [b] } } }
    shrink: { view: { readings: [] } }
    modern: { view: { readings: [acceptance, ess, rhat] } }

labs:
  chains:
    settings: { warmup: 0, draws: 500 }
    view:
      panels: [trace]
      controls: [draws, warmup, chains]
      options:
        trace: { parameters: [b] }
    setups:
      long: { settings: { warmup: 5000, draws: 20000 } }

  calm:
    model: wave.R
    data: wave.csv
    truth: { f: 1 }
    settings:
      chains: 1
      init: [{ f: 2.5 }, { f: 1.2 }, { f: 0.4 }, { f: 1.8 }]
      proposalSd: 0.04
      warmup: 200
      draws: 5000
    view:
      panels: [trace, fit]
      controls: [chains]
      parameter: f
      options:
        fit: { edit: false, curves: 0 }
    setups:
      four: { settings: { chains: 4 } }

  memory:
    view:
      panels: [autocorrelation]
      controls: []
      options:
        autocorrelation: { parameters: [b], lags: 100 }

  errors:
    view:
      panels: [coda]
      controls: [draws]

  shrink:
    settings: { warmup: 0 }
    view:
      panels: [gelman-rubin]
      controls: [draws, seed]
      options:
        gelman-rubin: { parameters: [b], dropHalf: true, multivariate: false }

  quantiles:
    view:
      panels: [running-quantiles]
      controls: [draws]
      options:
        running-quantiles: { parameters: [b] }

  modern:
    settings: { draws: 5000 }
    view:
      panels: [ranks, summary]
      controls: [draws, proposalSd]
      options:
        ranks: { parameters: [b] }
    setups:
      shaped: { settings: { proposalSd: null, proposalCov: hessian, proposalScale: 2 } }
