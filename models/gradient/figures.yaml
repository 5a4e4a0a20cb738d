figures:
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
  - says: a warmer equator goes with an earlier, gentler fall
    run: adapt
    holds:
      - { measure: correlation, of: K, with: M, max: -0.4 }
      - { measure: correlation, of: K, with: Q, max: -0.4 }
