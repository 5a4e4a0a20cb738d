title: Three traps
summary: An outlier, a product that underflows, and a forgotten Jacobian.
order: 45
splitFrom: regression

page:
  view: { readings: [], symbols: { sigma: σ, tau: τ } }
  labs:
    outlier:
      ghost: { label: Before, model: ../regression/model.R, data: ../regression/regression.csv }
      view:
        options:
          fit: { curves: 0, ranges: { y: [-110, 110] } }
          posterior: { prior: false, likelihood: false }
    precision:
      truth: null
      ghost: { label: Flat on σ, model: ../regression/model.R }
      view:
        options:
          posterior: { prior: false, likelihood: false, range: [5, 16] }

labs:
  outlier:
    setups:
      far: { data: ../regression/outlier.csv }
      student:
        model: ../regression/student.R
        truth: { a: 5, b: 0 }
        ghost: { label: Normal likelihood, model: ../regression/model.R }
        view:
          controls: [nu]
          sliders: { nu: { label: "Degrees of freedom, ν", min: 1, max: 1000, log: true } }

  underflow: {}

  precision:
    setups:
      sd:
        model: ../regression/model.R
        ghost: &tau { label: Flat on τ, model: ../regression/flat-precision.R }
      slip:
        model: |
          y ~ dnorm(a * x + b, sigma)
          a ~ dnorm(0, 50)
          b ~ dnorm(0, 50)
          sigma ~ dflat(0)
          target += dunif(1 / sigma^2, 0, 30, log = TRUE)
        ghost: *tau
        view: { controls: [model] }
