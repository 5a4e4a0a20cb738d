title: From the equator to the pole
summary: A climate curve from ten noisy points, by Metropolis within Gibbs.
order: 70
menu:
  Temperature against latitude: ""

model: model.R
data: gradient.csv # simulated
truth: { A: -2, K: 28, M: 41, Q: 0.1, sigma2: 4 }
settings:
  sampler: gibbs
  chains: 1
  init: { A: 0, K: 30, M: 45, Q: 0.2, sigma2: 16 }
  proposalSd: { A: 0.5, K: 0.5, M: 0.5, Q: 0.01 }
  warmup: 10000
  draws: 90000
view:
  panels: [fit, posterior]
  controls: [A.min, M.mean, M.sd]
  options:
    fit: { curves: 8, ranges: { latitude: [0, 90] } }

labs:
  curve:
    view:
      panels: [fit]
      controls: [rows, M.mean, M.sd]
      sliders:
        rows: { label: Points }

  step:
    view:
      panels: [step]
      controls: []
      parameter: sigma2

  chains:
    view:
      panels: [trace, marginals]
      controls: [draws]
      options:
        trace: { parameters: [A, K, M, Q, sigma] }
        marginals: { parameters: [A, K, M, Q, sigma] }

  pole:
    view:
      controls: [A.min]
      parameter: A
      sliders:
        A.min: { label: Coldest sea allowed, min: -40, max: -1 }

  adapt:
    view:
      panels: [pairs, summary]
      controls: [adapt]
      options:
        pairs: { parameters: [A, K, M, Q] }
    setups:
      covariance: { settings: { adapt: covariance } }
