figures:
  correlation: { run: pairs, measure: correlation, of: b0, with: b_weight, within: 0.02 }
  whole: { run: shaped, measure: acceptance, within: 0.012 }
  acceptance: { run: table, measure: acceptance, within: 0.015 }
  abdomen: { run: table, measure: mean, of: b_abdomen, within: 0.01 }
  wrist: { run: table, measure: mean, of: b_wrist, within: 0.07 }
  variance: { run: table, measure: mean, of: sigma2, within: 0.13 }
  proper-variance: { run: proper, measure: mean, of: sigma2, within: 0.13 }
  our-ess: { run: adapt, measure: essBulk, within: 600 }
  hand-ess:
    run: adapt
    patch: { settings: { adapt: null, proposalScale: 0.45 } }
    measure: essBulk
    within: 600
  robust-ess: { run: adapt/ram, measure: essBulk, within: 700 }
  our-speed: { run: race, measure: essBulk, within: 208 }
  robust-speed: { run: race/ram, measure: essBulk, compare: true, within: 208 }
  thin-20: { run: rivals, measure: autocorrelation, of: b_abdomen, lag: 1, within: 0.08 }
  thin-40: { run: rivals/forty, measure: autocorrelation, of: b_abdomen, lag: 1, within: 0.08 }

claims:
  - says: 100,000 iterations are worth fewer than 20 independent draws
    run: pairs/round
    holds:
      - { measure: essBulk, max: 20 }
      - { measure: acceptance, min: 0.1 }
  - says: it seldom lands on 0.45
    run: adapt
    holds: [{ measure: acceptance, max: 0.215 }]
  - says: It ends close to the target
    run: adapt/ram
    holds: [{ measure: acceptance, min: 0.21, max: 0.28 }]
  - says: Gibbs wins by far
    run: race
    holds:
      - { measure: efficiency, max: 25 }
      - { measure: efficiency, compare: true, min: 200 }
  - says: It covers about a hundredth of the intercept's range
    run: pairs/round
    holds: [{ measure: sd, of: b0, min: 0.1, max: 0.42 }]
  - says: its draws are almost independent with no thinning at all
    run: rivals/gibbs
    holds: [{ measure: essBulk, min: 12000 }]
