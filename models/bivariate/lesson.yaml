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

page:
  view:
    symbols: { mu1: μ₁, sigma1: σ₁, mu2: μ₂, sigma2: σ₂ }
  labs:
    four:
      view:
        sliders:
          rows: { label: Rows }
          proposalSd.mu1: { label: μ₁ step }
          proposalSd.mu2: { label: μ₂ step }
          proposalSd.sigma1: { label: σ₁ step }
          proposalSd.sigma2: { label: σ₂ step }
    step:
      view: { playback: { at: 1 } }
    mistake:
      truth: null
      ghost: { label: Right answer, settings: { sampler: auto, draws: 10000 } }

labs:
  four:
    view:
      panels: [marginals]
      controls: [rows, proposalSd]
    setups:
      fewer:
        rows: 50
        settings: { proposalSd: 0.12 }
        ghost: { label: 500 rows, rows: 500, settings: { sampler: auto } }

  step:
    model: |
      y ~ dnorm(2, sigma2)
      sigma2 ~ dgamma(3, 3)
    rows: 5
    settings: { chains: 1, proposalSd: 0.6 }
    view:
      panels: [step]
      controls: [proposalSd]

  mistake:
    settings: { draws: 30000 }
    view:
      panels: [posterior]
      controls: [hastings, rows]
      parameter: sigma2
      options:
        posterior: { prior: false, likelihood: false }
    setups:
      dropped: { settings: { hastings: false } }
      five:
        rows: 5
        settings: &wide { proposalSd: 0.35, draws: 100000 }
        view: &near { options: { posterior: { range: [0.3, 2.7] } } }
      five-dropped: { rows: 5, settings: { <<: *wide, hastings: false }, view: *near }

  own:
    model: |
      y ~ dnorm(2, sigma2)
      sigma2 ~ dgamma(3, 3)
    rows: 5
    truth: null
    settings:
      sampler: custom
      chains: 1
      proposalSd: null
      logScale: null
      draws: 30000
      step: |-
        width <- 0.6
        proposal <- current * exp(rnorm(1, 0, width))
        log_r <- log_posterior(proposal) - log_posterior(current)
        if (log(runif(1)) < log_r) proposal else current
    view:
      panels: [posterior]
      controls: [step]
      readings: [acceptance, ess]
      options:
        posterior: { prior: false, likelihood: false, range: [0.3, 2.7] }
