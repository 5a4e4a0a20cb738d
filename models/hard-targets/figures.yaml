claims:
  - says: both are at ease
    run: banana/straight
    holds:
      - { measure: essBulk, min: 400 }
      - { measure: essBulk, compare: true, min: 400 }
  - says: a proposal far away is still accepted
    run: roll
    holds: [{ measure: acceptance, min: 0.8 }]
  - says: the simulated ball flies out of the gutter
    run: roll/coarse
    holds: [{ measure: divergences, min: 1000 }]
  - says: NUTS gets several times the ESS
    run: ring
    holds:
      - { measure: efficiency, max: 0.85 }
      - { measure: efficiency, compare: true, min: 2 }
  - says: Neither sampler is reliable in the neck
    run: funnel
    holds:
      - { measure: efficiency, max: 10 }
      - { measure: divergences, compare: true, min: 1 }
  - says: Two chains start on each, and stay there
    run: modes
    holds:
      - { measure: rhat, min: 1.2 }
      - { measure: rhat, compare: true, min: 1.2 }
