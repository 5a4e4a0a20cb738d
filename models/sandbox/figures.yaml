figures:
  scatter: { run: practice, measure: mean, of: sigma, within: 0.06 }

claims:
  - says: The run passes every diagnostic
    run: check
    holds: [{ measure: warnings, max: 0 }]
