figures:
  unfinished: { run: own, measure: acceptance, within: 0.03 }

claims:
  - says: a proposal on the far side of the bowl is still accepted
    run: ball
    holds:
      - { measure: acceptance, min: 0.99 }
      - { measure: autocorrelation, of: x, lag: 1, max: -0.6 }
  - says: it barely leaves, and the chain is a random walk again
    run: ball/short
    holds: [{ measure: autocorrelation, of: x, lag: 1, min: 0.95 }]
  - says: it comes back to where it began
    run: ball/orbit
    holds:
      - { measure: autocorrelation, of: x, lag: 1, min: 0.95 }
      - { measure: autocorrelation, of: y, lag: 1, min: 0.95 }
  - says: follows a valley round its bend
    run: ball/banana
    holds: [{ measure: acceptance, min: 0.95 }]
  - says: With small steps the total hardly wavers
    run: leapfrog
    holds: [{ measure: acceptance, min: 0.995 }]
  - says: a small error costs a few rejections, and adds no bias
    run: leapfrog/coarse
    holds:
      - { measure: acceptance, min: 0.8, max: 0.93 }
      - { measure: sd, of: y, min: 0.92, max: 1.08 }
  - says: the ball flies out of the bowl
    run: leapfrog/wild
    holds: [{ measure: divergences, min: 3900 }]
  - says: Metropolis shuffles about while NUTS crosses the hill
    run: race
    holds:
      - { measure: efficiency, max: 7 }
      - { measure: efficiency, compare: true, min: 80 }
  - says: the lead is small
    run: race/two
    holds:
      - { measure: efficiency, min: 80 }
      - { measure: efficiency, compare: true, min: 100, max: 280 }
  - says: Ten times the parameters costs Metropolis about ten times the work
    run: race
    patch: { replace: ["d <- 50", "d <- 5"] }
    holds: [{ measure: efficiency, min: 40, max: 65 }]
  - says: it stays near the top
    run: race
    patch: { replace: ["d <- 50", "d <- 100"] }
    holds:
      - { measure: efficiency, max: 3.5 }
      - { measure: efficiency, compare: true, min: 40 }
