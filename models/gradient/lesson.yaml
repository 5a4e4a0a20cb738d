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
    setups:
      traces: { view: { panels: [trace] } }

  pole:
    view:
      controls: [A.min]
      parameter: A
      sliders:
        A.min: { label: Coldest sea allowed, min: -40, max: -1 }
    setups:
      colder:
        model: |
          temperature ~ dnorm(mu, sigma)
          mu <- A + max(K - A, 0) / (1 + exp(Q * (latitude - M)))
          A ~ dunif(-15, 40)
          K ~ dunif(-4, 40)
          M ~ dnorm(45, 10)
          Q ~ dlnorm(-2, 1)
          sigma2 ~ dinvgamma(3, 0.1)
          sigma <- sqrt(sigma2)
        settings: { adapt: covariance }

  noise:
    settings: { adapt: covariance }
    view:
      panels: [posterior]
      controls: [sigma2.shape, sigma2.scale]
      parameter: sigma2
      sliders:
        sigma2.shape: { label: Prior shape, min: 0.1, max: 10, log: true }
        sigma2.scale: { label: Prior scale, min: 0.01, max: 30, log: true }
      options:
        posterior: { peak: true, likelihood: false, range: [-0.5, 10] }
    setups:
      vague:
        ghost: &vague
          label: With a vague prior
          model: |
            temperature ~ dnorm(mu, sigma)
            mu <- A + max(K - A, 0) / (1 + exp(Q * (latitude - M)))
            A ~ dunif(-4, 40)
            K ~ dunif(-4, 40)
            M ~ dnorm(45, 10)
            Q ~ dlnorm(-2, 1)
            sigma2 ~ dinvgamma(0.1, 0.1)
            sigma <- sqrt(sigma2)
        view: { parameter: sigma, options: { posterior: { peak: false, range: [0, 6] } } }
      band:
        ghost: *vague
        view: { panels: [fit], options: { fit: { curves: 0 } } }

  adapt:
    view:
      panels: [pairs, summary]
      controls: [adapt]
      options:
        pairs: { parameters: [A, K, M, Q] }
    setups:
      covariance: { settings: { adapt: covariance } }
      pairs: { settings: { adapt: covariance }, view: { panels: [pairs] } }

page:
  view:
    readings: [ess, rhat]
    symbols: { sigma: σ, sigma2: σ² }
  labs:
    curve:
      view: { readings: [] }
    step:
      settings: { init: { A: -2, K: 28, M: 41, Q: 0.1, sigma2: 5 } }
      view:
        panels: [conditionals]
        controls: [play]
        readings: []
        playback: { at: 7, speed: rising }
        options:
          conditionals: { x: sigma2, y: K, ranges: { sigma2: [0, 9], K: [24, 33] } }
    chains:
      view: { panels: [marginals] }
    pole:
      view:
        sliders:
          A.min: { min: -15 }
        options:
          posterior: { likelihood: false, range: [-16, 6] }
    adapt:
      view:
        panels: [walk]
        readings: [acceptance, ess]
        options:
          walk: { x: K, y: M, ranges: { K: [21, 36], M: [33, 49] } }
