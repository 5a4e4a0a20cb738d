figures:
  far-mean: { run: burn-in/far, measure: mean, of: mu, within: 1.2 }
  exact-mean: { run: exact, measure: exactMean, of: mu }
  acceptance: { run: tuning, measure: acceptance, within: 0.02 }
  bold: { run: tuning/bold, measure: acceptance, within: 0.02 }
  ess: { run: tuning, measure: essBulk, within: 250 }

claims:
  - says: the fall is over within a few dozen
    run: burn-in/none
    patch: { settings: { warmup: 40 } }
    holds: [{ measure: largest, of: mu, max: 3.1 }]
  - says: most steps are accepted but they go nowhere
    run: tuning/timid
    holds:
      - { measure: acceptance, min: 0.6 }
      - { measure: q50, of: mu, min: 2.8 }
  - says: it only drifts
    run: tuning/timid-inside
    holds: [{ measure: autocorrelation, of: mu, lag: 5, min: 0.85 }]
  - says: hold just a few dozen different values
    run: tuning/bold-longer
    holds: [{ measure: acceptance, min: 0.015, max: 0.05 }]
  - says: Twenty observations outweigh them all
    run: [prior/uniform, prior/cauchy]
    holds: [{ measure: mean, of: mu, min: 2.12, max: 2.23 }]
  - says: the posterior is much wider, and the prior has a say
    run: prior/two
    holds: [{ measure: sd, of: mu, min: 0.55 }]
  - says: lies on top of it
    run: exact/long
    holds:
      - { measure: mean, of: mu, min: 2.165, max: 2.174 }
      - { measure: sd, of: mu, min: 0.218, max: 0.224 }
  - says: nearly always accepted, and its trace only meanders
    run: practice
    holds: [{ measure: acceptance, min: 0.94 }, { measure: essBulk, max: 60 }]
