figures:
  all: { run: mistake, measure: mean, of: sigma2, within: 0.003 }
  all-dropped: { run: mistake/dropped, measure: mean, of: sigma2, within: 0.003 }
  five: { run: mistake/five, measure: mean, of: sigma2, within: 0.015 }
  five-dropped: { run: mistake/five-dropped, measure: mean, of: sigma2, within: 0.015 }

claims:
  - says: draw much the same curves
    run: four
    holds: [{ measure: rhat, max: 1.03 }]
  - says: The faulty chains agree with each other
    run: mistake/five-dropped
    holds: [{ measure: rhat, max: 1.01 }]
  - says: the bars sit to the left of the exact curve
    run: own
    holds:
      - { measure: mean, of: sigma2, max: 1.08 }
      - { measure: exactMean, of: sigma2, min: 1.11 }
