title: Four hard shapes
summary: A banana, a ring, a funnel and two islands, with two samplers racing on each.
order: 90

model: banana.R
settings:
  { sampler: metropolis, chains: 4, init: dispersed, proposalSd: 0.7, warmup: 500, draws: 30000 }
compare:
  # The cheaper run is lengthened. If it is this one, the lab's own figures are those of its left side.
  settings: { sampler: nuts, draws: 500 }
view:
  panels: [compare]
  controls: [bend, proposalSd]
  options:
    compare: { equalCost: true }

labs:
  banana:
    view:
      sliders:
        bend: { min: 0, max: 3 }
      options:
        compare: { ranges: { x: [-3.5, 3.5], y: [-2, 10] } }
    setups:
      straight:
        model: |
          x ~ dnorm(0, 1)
          y ~ dnorm(bend * x^2, 0.3)
          bend <- 0

  roll:
    model: ring.R
    compare: null
    settings:
      sampler: hmc
      chains: 1
      init: { x: 3, y: 0 }
      proposalSd: null
      stepSize: 0.05
      leapfrogSteps: 25
      metric: unit
      warmup: 0
      draws: 5000
    view:
      panels: [walk]
      controls: [play, stepSize, leapfrogSteps]
    setups:
      coarse: { settings: { stepSize: 0.3 } }

  ring:
    model: ring.R
    settings: { proposalSd: 0.2, init: { x: 3, y: 0 }, draws: 80000 }
    view:
      controls: [width, proposalSd]
      sliders:
        width: { min: 0.02, max: 1, log: true }

  funnel:
    model: funnel.R
    settings: { proposalSd: 1.5 }
    view:
      controls: [proposalSd]
      options:
        compare: { x: x, y: v, ranges: { x: [-20, 20], v: [-9, 9] } }

  modes:
    model: modes.R
    settings:
      proposalSd: 1.5
      init: [{ x: -6, y: 0 }, { x: 6, y: 0 }, { x: -5, y: 1 }, { x: 5, y: -1 }]
    compare:
      # A search for the step size could fling a chain across by accident.
      settings: { stepSize: 0.7, metric: unit }
    view:
      controls: [gap, proposalSd]
      sliders:
        gap: { min: 0, max: 20 }
      options:
        compare: { ranges: { x: [-13, 13], y: [-4, 4] } }
