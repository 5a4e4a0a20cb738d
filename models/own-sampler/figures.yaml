figures:
  shifted: { run: shifted, measure: mean, of: mu, within: 0.07 }
  exact-mean: { run: shifted, measure: exactMean, of: mu }

claims:
  - says: This one goes nowhere yet
    run: propose
    holds: [{ measure: acceptance, max: 0 }]
  - says: the chain never moves
    run: compare
    holds: [{ measure: acceptance, max: 0 }]
  - says: the chain climbs to the top and stays there
    run: decide
    holds:
      - { measure: q025, of: mu, min: 1.05 }
      - { measure: q975, of: mu, max: 1.1 }
  - says: the step moves every time
    run: wide
    holds: [{ measure: acceptance, min: 1 }]
  - says: The centre is right, but the peak is too low and the sides are too full
    run: [wide, wide/longer]
    holds:
      - { measure: mean, of: mu, min: 1.05, max: 1.1 }
      - { measure: exactSd, of: mu, max: 0.334 }
      - { measure: sd, of: mu, min: 0.36 }
  # The exact share is 1 - exp(-0.4) = 0.33.
  - says: just there the bars fall short
    run: edge
    holds: [{ measure: shareBelow, of: rate, value: 0.1, max: 0.28 }]
