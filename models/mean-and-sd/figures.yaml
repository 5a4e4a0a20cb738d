figures:
  large: { run: walk/large, measure: acceptance, within: 0.008 }

claims:
  - says: a sampler decides the route, never the destination
    run: [walk, moves, moves/slice]
    holds:
      - { measure: mean, of: mu, min: 2.13, max: 2.19 }
      - { measure: mean, of: sigma, min: 1.07, max: 1.13 }
  - says: a small sd is ruled out by the scatter that you saw
    run: shadows
    holds:
      - { measure: q025, of: sigma, min: 0.6 }
      - { measure: q50, of: sigma, max: 1.2 }
      - { measure: q975, of: sigma, min: 2 }
