title: Rolling downhill
summary: "Hamiltonian Monte Carlo and NUTS: a ball, its energy, the U-turn, and why it wins in many dimensions."
order: 85

model: bowl.R
settings:
  sampler: hmc
  chains: 1
  seed: 8
  init: { x: -3, y: 0 }
  stepSize: 0.2
  leapfrogSteps: 25
  warmup: 0
  draws: 4000
view:
  panels: [trajectory]
  controls: [play, leapfrogSteps]
  readings: [acceptance, ess]
  playback: { speed: rising }
  sliders:
    stepSize: { min: 0.05, max: 2.5, log: true }
    leapfrogSteps: { min: 1, max: 100 }
    width: { min: 0.05, max: 2, log: true }
  options:
    trajectory: { ranges: { x: [-4.6, 4.6], y: [-3, 3] } }

labs:
  ball:
    setups:
      short: { settings: { leapfrogSteps: 2 } }
      orbit: { settings: { leapfrogSteps: 62 } }
      banana:
        model: |
          x ~ dnorm(0, 1.5)
          y ~ dnorm(0.3 * x^2 - 1.6, 0.6)
        settings: { seed: 1, init: { x: -3.1, y: 1.3 }, stepSize: 0.15, leapfrogSteps: 60 }

  leapfrog:
    settings: { stepSize: 0.1, leapfrogSteps: 50 }
    view:
      controls: [play, stepSize, leapfrogSteps, width]
    setups:
      coarse: { settings: { stepSize: 1.25, leapfrogSteps: 4 } }
      wild: { settings: { stepSize: 2.1, leapfrogSteps: 20 } }

  nuts:
    settings:
      { sampler: nuts, seed: 992, init: { x: -1, y: 1.5 }, leapfrogSteps: null, stepSize: 0.4 }
    view:
      controls: [play, stepSize]
      readings: [ess]
    setups:
      fine: { settings: { stepSize: 0.2 } }

  race:
    model: &vector |
      x[1:d] ~ dnorm(0, 1)
      d <- 50
    settings: &tuned
      sampler: metropolis
      seed: 1
      chains: 4
      init: dispersed
      stepSize: null
      leapfrogSteps: null
      proposalSd: 0.5
      adapt: robbins-monro
      warmup: 2000
      draws: 50000
      thin: 5
    compare: &nuts
      settings: { sampler: nuts, metric: diagonal, warmup: 300, draws: 1000, thin: 1 }
    view:
      panels: [compare]
      controls: [play, d]
      readings: []
      sliders:
        d: { label: Parameters, min: 2, max: 100, log: true }
      options:
        compare: { equalCost: true, contours: slice }
    setups:
      two: { model: "x[1:d] ~ dnorm(0, 1)\nd <- 2\n" }

  growth:
    model: "x[1:d] ~ dnorm(0, 1)\nd <- 2\n"
    settings: { <<: *tuned, draws: 5000, thin: 1 }
    compare: *nuts
    view:
      panels: [dimensions]
      controls: []
      readings: []

  own:
    settings:
      sampler: custom
      stepSize: null
      leapfrogSteps: null
      draws: 10000
      step: |-
        size <- 0.5
        x <- current
        p <- rnorm(2)
        start <- sum(p^2) / 2 - log_posterior(x)
        for (i in 1:5) {
          p <- p + size / 2 * gradient(x)
          x <- x + size * p
          # something is missing here
        }
        end <- sum(p^2) / 2 - log_posterior(x)
        if (log(runif(1)) < start - end) x else current
    view:
      controls: [play, step]
      playback: { at: 1 }
