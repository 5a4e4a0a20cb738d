figures:
  scatter: { run: practice, measure: mean, of: sigma, within: 0.06 }

claims:
  - says: The run passes every diagnostic
    run: check
    holds: [{ measure: warnings, max: 0 }]
  - says: might well have 100 flowers, or −100
    run: check/prior
    patch: { replace: ["flowers ~ dnorm(a + b * light, sigma)", "average <- a + b * mean(light)"] }
    holds:
      - { measure: q025, of: average, max: -100 }
      - { measure: q975, of: average, min: 100 }
