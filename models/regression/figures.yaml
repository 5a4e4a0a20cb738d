figures:
  slope: { run: likelihood, measure: leastSquares, of: a }
  slope-se: { run: likelihood, measure: leastSquaresSe, of: a }
  intercept: { run: likelihood, measure: leastSquares, of: b }
  intercept-se: { run: likelihood, measure: leastSquaresSe, of: b }
  residual-sd: { run: likelihood, measure: residualSd }
  acceptance: { run: tuning, measure: acceptance, within: 0.02 }
  hidden: { run: tuning/hidden, measure: acceptance, within: 0.05 }
  correlation: { run: shifted, measure: correlation, of: a, with: b, within: 0.03 }
  intercept-sd: { run: line, measure: sd, of: b, within: 0.08 }
  shifted-sd: { run: shifted, measure: sd, of: b, within: 0.4 }
  tuned-ess:
    run: tuning
    patch: { settings: { proposalSd: { a: 0.28, b: 2.5, sigma: 1.8 }, draws: 20000 } }
    measure: essBulk
    within: 300
  shifted-ess: { run: shifted, measure: essBulk, within: 90 }
  shaped-ess: { run: shifted/shaped, measure: essBulk, within: 300 }

claims:
  - says: That is too high, and the lab warns you
    run: tuning
    holds: [{ measure: warnings, min: 1 }]
  - says: it is still on its way from 4 when the run ends
    run: [tuning/tiny, tuning/hidden]
    holds: [{ measure: q975, of: a, max: 4.4 }]
  - says: one absurd slope sinks the whole proposal
    run: tuning/huge
    holds: [{ measure: acceptance, max: 0.002 }]
