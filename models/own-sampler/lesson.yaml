title: Write your own sampler
summary: Metropolis in four lines of R, written one at a time. Then three bugs to find by their pictures.
order: 27

model: |
  z ~ dnorm(mu, 1)
  mu ~ dnorm(0, 0.5)
data: ../normal-mean/normal-mean.csv
rows: 5
settings: { sampler: custom, chains: 1, init: { mu: 0.4 }, warmup: 0, draws: 20000 }
view:
  panels: [posterior]
  controls: [step]
  readings: [acceptance]
  symbols: { mu: μ }
  sliders:
    step.width: { min: 0.05, max: 5, log: true }
  options:
    metropolis: { range: [-0.2, 2.4] }
    posterior: { prior: false, likelihood: false, range: [-0.4, 2.6] }

labs:
  propose:
    settings:
      seed: 79
      draws: 200
      step: |-
        width <- 0.5
        proposal <- current  # plus a jump
        proposal
    view:
      panels: [metropolis]
      readings: []
      playback: { at: 12 }

  compare:
    settings:
      seed: 8
      draws: 2000
      step: |-
        width <- 0.5
        proposal <- current + rnorm(1, 0, width)
        log_r <- log_posterior(proposal)  # minus what?
        if (log_r > 0) proposal else current
    view:
      panels: [metropolis]
      playback: { at: 1 }

  decide:
    settings:
      step: |-
        width <- 0.5
        proposal <- current + rnorm(1, 0, width)
        log_r <- log_posterior(proposal) - log_posterior(current)
        if (log_r > 0) proposal else current
    view:
      panels: [metropolis]
      playback: { at: 300 }

  shifted:
    settings:
      step: |-
        width <- 0.8
        proposal <- current + rnorm(1, 0, width)
        log_r <- log_likelihood(proposal) - log_likelihood(current)
        if (log(runif(1)) < log_r) proposal else current
    view:
      options:
        posterior: { range: [-1.2, 3.6] }
    setups:
      curves: { view: { options: { posterior: { prior: true, likelihood: true } } } }

  wide:
    settings:
      step: |-
        width <- 2
        repeat {
          proposal <- current + rnorm(1, 0, width)
          log_r <- log_posterior(proposal) - log_posterior(current)
          if (log(runif(1)) < log_r) break
        }
        proposal
    setups:
      longer: { settings: { draws: 200000 } }

  edge:
    model: |
      faults ~ dpois(rate)
      rate ~ dunif(0, 10)
    data: { faults: [0, 0, 0, 0] }
    dataName: null
    rows: null
    settings:
      init: { mu: null, rate: 0.3 }
      draws: 50000
      step: |-
        width <- 0.4
        proposal <- current + rnorm(1, 0, width)
        while (proposal < 0) proposal <- current + rnorm(1, 0, width)
        log_r <- log_posterior(proposal) - log_posterior(current)
        if (log(runif(1)) < log_r) proposal else current
    view:
      options:
        posterior: { range: [0, 1.2] }
