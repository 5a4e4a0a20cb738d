title: Eight schools
summary: A hierarchical model, the funnel hidden in it, and what divergences are telling you.
order: 100
menu:
  Eight schools: ""

model: non-centred.R
data: eight-schools.csv # from Rubin (1981)
settings: { sampler: nuts, chains: 4, warmup: 1000, draws: 2000, targetAcceptance: 0.95 }
view:
  panels: [posterior, trace]
  controls: [tau.scale, mu.sd]
  parameter: tau
  options:
    trace: { parameters: [mu, tau] }

page:
  view:
    symbols: { mu: μ, tau: τ, theta: θ, eta: η }
    options: { walk: { steps: false } }
  labs:
    pooling:
      view:
        panels: [intervals]
        readings: []
        sliders: { tau: { label: "Spread between schools, τ" } }
        options: { intervals: { parameters: [theta] } }
    both:
      view: { controls: [play] }
    answer:
      view:
        controls: [tau.scale]
        options: { posterior: { likelihood: false } }
        sliders: { tau.scale: { min: 0.5, max: 100, log: true } }

labs:
  pooling:
    model: pooling.R
    settings: { sampler: gibbs, warmup: 100 }
    view:
      panels: [posterior]
      controls: [tau]
      parameter: theta[A]
      sliders:
        tau: { label: Spread between schools (tau), min: 0.5, max: 100, log: true }
    setups:
      apart:
        {
          model: "effect ~ dnorm(theta[school], se)\ntheta[school] ~ dnorm(mu, tau)\nmu ~ dnorm(0, 5)\ntau <- 100",
        }
      alike:
        {
          model: "effect ~ dnorm(theta[school], se)\ntheta[school] ~ dnorm(mu, tau)\nmu ~ dnorm(0, 5)\ntau <- 0.5",
        }

  centred:
    model: centred.R
    settings: { targetAcceptance: 0.8 }
    view:
      panels: [walk]
      controls: [targetAcceptance]
      options:
        walk:
          {
            x: "theta[A]",
            y: tau,
            log: [tau],
            ranges: { "theta[A]": [-20, 40], "log(tau)": [-4, 4] },
          }

  both:
    model: centred.R
    settings: { targetAcceptance: 0.9 }
    compare: { model: non-centred.R }
    view:
      panels: [compare]
      controls: []
      options:
        compare:
          x: ["theta[A]", "eta[A]"]
          y: tau
          log: [tau]
          ranges: { "log(tau)": [-5, 4] }
          labels: [centred, non-centred]

  answer:
    view:
      panels: [posterior]
      controls: [tau]
    setups:
      average: { view: { parameter: mu } }
      schools: { view: { panels: [intervals] } }
