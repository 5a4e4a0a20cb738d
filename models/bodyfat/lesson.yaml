title: Fifteen parameters at once
summary: Predicting body fat, with proposals that are shaped, then adapted, then not needed.
order: 80
menu:
  Body fat, Jeffreys prior: ""
  Body fat, proper priors: proper

model: jeffreys.R
# Simulated with the means and covariances of the data of Penrose, Nelson and Fisher (1985),
# published by R. W. Johnson (1996).
data: bodyfat-simulated.csv
settings:
  sampler: metropolis
  chains: 1
  init: mode
  proposalCov: hessian
  proposalScale: 0.45
  warmup: 500
  draws: 99500
view:
  panels: [posterior, trace]
  controls: [proposalScale, draws]
  parameter: b_abdomen
  sliders:
    proposalScale: { min: 0.01, max: 10, log: true }
  options:
    trace: { parameters: [b_abdomen] }

page:
  view:
    symbols: { sigma2: σ² }
  labs:
    shaped:
      view: { panels: [walk], options: { walk: { x: b0, y: b_weight } } }
    table:
      view:
        panels: [intervals]
        options:
          intervals:
            parameters:
              [
                b_abdomen,
                b_forearm,
                b_thigh,
                b_ankle,
                b_biceps,
                b_age,
                b_chest,
                b_knee,
                b_height,
                b_weight,
                b_hip,
                b_neck,
                b_wrist,
              ]
    proper:
      ghost:
        label: Jeffreys priors
        model: jeffreys.R
        settings: { sampler: gibbs, draws: 5000 }
      view: { options: { posterior: { likelihood: false } } }
    rivals:
      view: { options: { autocorrelation: { lags: 6 } } }
    race:
      view:
        controls: [play]
        options: { compare: { labels: [Our rule, Gibbs] } }

labs:
  shaped:
    settings: { proposalScale: 1 }
    view:
      controls: [proposalScale]

  pairs:
    view:
      panels: [pairs]
      controls: []
      options:
        pairs: { x: b0, y: b_weight, parameters: [b0, b_weight, b_height, b_abdomen, b_hip] }
    setups:
      round:
        settings: { proposalCov: null, proposalScale: null, proposalSd: 0.002 }
        ghost: { label: The posterior, settings: { sampler: gibbs } }

  table:
    view:
      panels: [summary]
      controls: []
    setups:
      numbers: { view: { panels: [summary] } }

  proper:
    model: proper.R
    view:
      panels: [posterior]
      controls: [b_wrist.sd, sigma2.max]
      sliders:
        b_wrist.sd: { min: 0.05, max: 1000, log: true }
      parameter: b_wrist
    setups:
      variance: { view: { parameter: sigma2 } }

  adapt:
    settings: &adapting
      chains: 3
      warmup: 1000
      draws: 99000
      thin: 20
      proposalScale: 1
      adapt: learning-rate
      adaptRate: 0.05
      adaptTolerance: 0.0005
      targetAcceptance: 0.234
    view:
      panels: [adaptation]
      controls: [adapt, adaptRate, warmup]
    setups:
      ram:
        settings: { adapt: ram }
        ghost:
          label: Our rule
          settings: { <<: *adapting, sampler: metropolis, init: mode, proposalCov: hessian }

  rivals:
    settings:
      chains: 3
      warmup: 1000
      draws: 99000
      thin: 20
      proposalScale: 1
      adapt: learning-rate
    view:
      panels: [autocorrelation]
      controls: [sampler, thin]
      options:
        autocorrelation: { parameters: [b0, b_abdomen, sigma2], lags: 20 }
    setups:
      forty: { settings: { thin: 40 } }
      gibbs: { settings: { sampler: gibbs, thin: 1, draws: 5000 } }

  race:
    settings: { chains: 3, warmup: 1000, draws: 20000, proposalScale: 1, adapt: learning-rate }
    compare:
      settings: { sampler: gibbs }
    view:
      panels: [compare]
      controls: []
      options:
        compare: { x: b_weight, y: b0 }
    setups:
      ram:
        compare: { settings: { sampler: ram, proposalCov: hessian } }
        view: { options: { compare: { labels: [Our rule, Robust] } } }
