figures:
  lag-100: { run: memory, measure: autocorrelation, of: b, lag: 100, within: 0.08 }
  naive: { run: errors, measure: naiveSe, of: b, within: 0.003 }
  time-series: { run: errors, measure: timeSeriesSe, of: b, within: 0.08 }

claims:
  - says: of only a couple of hundred
    run: memory
    holds: [{ measure: essBulk, of: b, min: 80, max: 300 }]
  - says: can look calm and be nowhere near the answer
    run: calm
    holds:
      - { measure: mean, of: f, min: 1.5 }
      - { measure: warnings, max: 0 }
  - says: to show it up
    run: calm/four
    holds: [{ measure: rhat, min: 1.5 }]
  - says: all four wander over the same band
    run: chains/long
    holds: [{ measure: rhat, max: 1.12 }]
  - says: This run fails
    run: modern
    holds: [{ measure: warnings, min: 1 }]
  - says: passes at the same length
    run: modern/shaped
    holds: [{ measure: warnings, max: 0 }]
