figures: {}

claims:
  - says: nearly half are still at the start
    run: release/one
    holds: [{ measure: walkersBetween, from: 2.9, to: 2.9, min: 0.4, max: 0.53 }]
  - says: the crowd has found both humps, but too many are on the near one
    run: release/three
    holds: [{ measure: walkersBetween, from: -4, to: 0, min: 0.1, max: 0.45 }]
  - says: with two thirds of the walkers on the left
    run: release/settled
    holds: [{ measure: walkersBetween, from: -4, to: 0, min: 0.6, max: 0.72 }]
  - says: A holds twice as many as B
    run: traffic
    holds: [{ measure: crowdRatio, min: 1.75, max: 2.25 }]
  - says: About as many go each way
    run: [traffic, traffic/all-steps, traffic/slope]
    holds: [{ measure: trafficRatio, min: 0.75, max: 1.33 }]
  - says: twice as many go from A to B as come back
    run: broken
    holds: [{ measure: trafficRatio, min: 1.55, max: 2.5 }]
  - says: the traffic balances again, but the crowd has gone flat
    run: broken/later
    holds:
      - { measure: trafficRatio, min: 0.7, max: 1.43 }
      - { measure: crowdRatio, min: 0.89, max: 1.12 }
  - says: the higher hump is still empty
    run: islands
    holds: [{ measure: walkersBetween, from: -6, to: 0, max: 0 }]
