title: Your own model
summary: Type a model, drop in a table, and share the result.
order: 110
menu:
  Your own model and data…: ""

model: model.R
data: plants.csv # simulated
settings: { sampler: auto }
view:
  panels: [posterior, trace, summary]
  controls: [model, data]

labs:
  own:
    view:
      panels: [posterior, summary]

  practice:
    view:
      panels: [fit, summary]
      controls: [model]

  check:
    model: |
      flowers ~ dnorm(a + b * light, sigma)
      a ~ dnorm(0, 10)
      b ~ dnorm(0, 10)
      sigma ~ dexp(0.2)
    view:
      panels: [predictive]
      controls: [model]
      options:
        predictive: { source: posterior, statistic: min }
    setups:
      prior: { view: { options: { predictive: { source: prior, statistic: mean } } } }
