fan:
  title: Where the doubt is
  lab: line
  question: |
    Keep only the first eight points, which all lie at the left. Where will the lines agree best?
  setup: { rows: 8 }
  choices:
    - text: At x = 0, since the intercept is a parameter
      feedback: No point is near 0 now. Look at how far apart the lines are there.
    - { text: In the middle of those eight points, correct: true }
    - text: Equally well everywhere, since they are straight
      feedback: A small doubt about the slope grows with every step away from the data.
  hint: Hold a ruler through the points, and wobble it.
  explanation: |
    The lines pivot about the middle of the data, and fan out on both sides. So a prediction far from
    the data is far less certain, and a steeper line has a higher intercept. That link will matter below.
  test:
    evidence:
      - { measure: sd, of: b, min: 15 }
      - { measure: correlation, of: a, with: b, min: 0.95 }

three-steps:
  title: Tune all three
  lab: tuning
  question: |
    Press **Set up the lab** for a longer run with the original steps. Change the three proposal sds
    until every parameter has an ESS of at least 1,000.
  setup:
    settings: { draws: 20000 }
    ghost: null
    view: { options: { trace: { stretch: all, parameters: all } } }
  change: [proposalSd]
  goal:
    - measure: essBulk
      min: 1000
      low: Find the trace that wanders most slowly, and mend that step first.
    - measure: acceptance
      min: 0.2
      max: 0.5
      low: At least one step is too large.
      high: The steps are still too timid.
  hint: |
    The posterior sds are about 0.2, 1.8 and 1.4. Make each step a little larger than its own
    parameter's sd.
  explanation: |
    Steps of about 0.28, 2.5 and 1.8 work. The rule of thumb for $d$ parameters is $2.4/\sqrt{d}$ times
    each posterior sd. You learn those sds from a short trial run, which you then throw away.
  test:
    right: { settings: { proposalSd: { a: 0.28, b: 2.5, sigma: 1.8 } } }
    wrong: [{ settings: { proposalSd: { a: 0.7 } } }]

centre:
  title: Remove the ridge
  lab: shifted
  question: |
    The slider subtracts a number from every $x$, so that `b` becomes the line's height at that
    number. Press **Set up the lab**, and find a value that uncouples slope and intercept.
  setup: { view: { panels: [pairs] } }
  change: [centre]
  goal:
    - { measure: sd, of: b, max: 2, high: The cloud still leans. Watch it turn as you slide. }
    - { measure: essBulk, min: 1000 }
  hint: Where along the axis does tilting the line leave its height unchanged?
  explanation: |
    At the mean of $x$, which is 20. The line pivots about the middle of the data, so its height there
    is independent of its slope. The fitted line is the same; only its description changed. Centre
    your predictors.
  test:
    right:
      model: |
        y ~ dnorm(a * (x - centre) + b, sigma)
        centre <- 20
        a ~ dnorm(0, 50)
        b ~ dnorm(0, 50)
        sigma ~ dflat(0)
    wrong:
      - model: |
          y ~ dnorm(a * (x - centre) + b, sigma)
          centre <- 10
          a ~ dnorm(0, 50)
          b ~ dnorm(0, 50)
          sigma ~ dflat(0)
