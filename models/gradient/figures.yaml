figures:
  pulled-sd: { run: noise, measure: mean, of: sigma, within: 0.025 }
  vague-sd:
    run: noise
    patch: &vague { replace: ["dinvgamma(3, 0.1)", "dinvgamma(0.1, 0.1)"] }
    measure: mean
    of: sigma
    within: 0.05
  fixed: { run: adapt, measure: essBulk, within: 200 }
  adapted: { run: adapt/covariance, measure: essBulk, within: 600 }

claims:
  - says: Each true value, dashed, lies inside its 95% interval
    run: chains
    holds:
      - { measure: q025, of: A, max: -2 }
      - { measure: q975, of: A, min: -2 }
      - { measure: q025, of: K, max: 28 }
      - { measure: q975, of: K, min: 28 }
      - { measure: q025, of: M, max: 41 }
      - { measure: q975, of: M, min: 41 }
      - { measure: q025, of: Q, max: 0.1 }
      - { measure: q975, of: Q, min: 0.1 }
      - { measure: q025, of: sigma, max: 2 }
      - { measure: q975, of: sigma, min: 2 }
  - says: It is piled against −4 °C
    run: pole
    holds: [{ measure: q025, of: A, max: -3.9 }]
  - says: a warmer equator goes with an earlier fall
    run: adapt
    holds:
      - { measure: correlation, of: K, with: M, max: -0.4 }
  - says: the band is narrower
    run: noise
    holds: [{ measure: sd, of: K, max: 2.25 }]
  - says: With less noise to allow for
    run: noise
    patch: *vague
    holds: [{ measure: sd, of: K, min: 2.5 }]
  - says: the posterior and the band follow it down
    run: pole/colder
    holds: [{ measure: q025, of: A, max: -13.5 }]
