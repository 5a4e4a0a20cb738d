figures:
  sceptic: { run: update/sceptic, measure: exactMean, of: p }
  persuaded: { run: update/persuaded, measure: exactMean, of: p }
  exact-mean: { run: update, measure: exactMean, of: p }

claims:
  - says: tips the posterior to the left
    run: update/one
    holds: [{ measure: exactMean, of: p, min: 0.399, max: 0.401 }]
  - says: tips it back
    run: update/two
    holds: [{ measure: exactMean, of: p, min: 0.499, max: 0.501 }]
  - says: more draws make the picture sharper, but never narrower
    run: draws/many
    holds:
      - { measure: sd, of: p, min: 0.122, max: 0.126 }
      - { measure: mcse, of: p, max: 0.0005 }
  - says: After ten tosses the posterior clings to the spike
    run: spike
    holds: [{ measure: q50, of: p, min: 0.5, max: 0.53 }]
  - says: it has let go
    run: spike/more
    holds: [{ measure: q025, of: p, min: 0.58 }]
