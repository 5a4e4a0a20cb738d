title: A bent coin
summary: Prior times likelihood is posterior, and why we draw samples from it.
order: 10
menu:
  A coin's chance of heads: ""

model: model.R
data: tosses.csv # simulated with p = 0.7
rows: 10
settings: { sampler: auto, chains: 4, warmup: 500, draws: 2500 }
view:
  panels: [posterior]
  controls: [rows, p.shape1, p.shape2]
  options:
    posterior: { range: [0, 1] }
    exact: { ranges: { p: [0, 1] } }
  sliders:
    rows: { label: Tosses }
    p.shape1: { label: Prior heads (shape1), min: 0.5, max: 200, log: true }
    p.shape2: { label: Prior tails (shape2), min: 0.5, max: 200, log: true }

page:
  view:
    readings: []
    sliders:
      p.shape1: { label: Prior heads }
      p.shape2: { label: Prior tails }
      p.scale: { label: Width of the spike }
    options:
      observations: { labels: [Tails, Heads] }
  labs:
    update:
      view:
        panels: [posterior, observations]
        options:
          posterior: { draws: false }
    spike:
      view: { panels: [posterior, observations] }

labs:
  update:
    setups:
      one: { rows: 1 }
      two: { rows: 2 }
      flat:
        model: |
          heads ~ dbern(p)
          p ~ dbeta(1, 1)
      sceptic:
        model: &sceptic |
          heads ~ dbern(p)
          p ~ dbeta(30, 30)
      persuaded: { model: *sceptic, rows: 200 }

  draws:
    settings: { sampler: gibbs, chains: 1, warmup: 0, draws: 1000 }
    view:
      panels: [exact]
      controls: [draws]
      sliders:
        draws: { label: Draws, min: 20, max: 100000, log: true }
    setups:
      few: { settings: { draws: 50 } }
      many: { settings: { draws: 100000 } }

  spike:
    model: |
      heads ~ dbern(p)
      p ~ dlaplace(0.5, 0.05) T(0, 1)
    view:
      controls: [rows, p.scale]
    setups:
      more: { rows: 200 }
