title: Lopsided proposals
summary: Positive parameters, steps on the log scale, and the Hastings correction.
order: 60
menu:
  Two means and two sds: ""

model: model.R
data: bivariate.csv # simulated
truth: &truth { mu1: 5, sigma1: 0.5, mu2: 2, sigma2: 1.5 }
settings:
  sampler: metropolis
  chains: 2
  init: *truth
  proposalSd: 0.05
  logScale: [sigma1, sigma2]
  warmup: 0
  draws: 10000
view:
  panels: [posterior, trace]
  controls: [rows, proposalSd, hastings]

labs:
  four:
    view:
      panels: [marginals]
      controls: [rows, proposalSd]

  step:
    rows: 5
    settings: { chains: 1, proposalSd: 0.3 }
    view:
      panels: [step]
      controls: []
      parameter: sigma2

  mistake:
    settings: { draws: 50000 }
    view:
      panels: [posterior, summary]
      controls: [hastings, rows]
      parameter: sigma2
    setups:
      dropped: { settings: { hastings: false } }
      five: { rows: 5, settings: &wide { proposalSd: 0.35, draws: 200000 } }
      five-dropped: { rows: 5, settings: { <<: *wide, hastings: false } }
