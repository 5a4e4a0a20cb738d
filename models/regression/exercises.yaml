three-steps:
  title: Tune all three
  lab: tuning
  question: |
    Press **Set up the lab** for a longer run with the original steps. Change the three proposal sds
    until every parameter has an ESS of at least 1,000.
  setup: { settings: { draws: 20000 } }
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
    number. Find a value that uncouples slope and intercept.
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

outlier-noise:
  title: The other cost of an outlier
  lab: outlier
  question: |
    Go back to the normal likelihood, with our one wild point among the 31. It moves the slope. What
    does it do to the slope's posterior sd, which was 0.2?
  setup: { data: outlier.csv }
  choices:
    - text: Almost nothing, as it is one point in 31
      feedback: Its miss is squared, so it counts for more than the other thirty together.
    - { text: It nearly triples it, correct: true }
    - text: It shrinks it, as the point pins the line down
      feedback: Look at the width of the posterior now.
  hint: The model has only one way to explain a large miss. What happens to $\sigma$?
  explanation: |
    To excuse that one miss, $\sigma$ grows from 10 to nearly 30, and then the model trusts *every*
    point less. One outlier both biases the answer and blurs it.
  test:
    evidence:
      - { measure: sd, of: a, min: 0.52, max: 0.61 }
      - { measure: mean, of: sigma, min: 27, max: 30 }

jacobian:
  title: Mend the slip
  lab: precision
  question: |
    Press **Set up the lab** for the faulty model. A line `target += …` adds a term to the log
    posterior. Add the missing one, so that walking on the sd gives the flat-precision answer.
  setup:
    model: |
      y ~ dnorm(a * x + b, sigma)
      a ~ dnorm(0, 50)
      b ~ dnorm(0, 50)
      sigma ~ dflat(0)
      target += dunif(1 / sigma^2, 0, 30, log = TRUE)
    view: { controls: [model] }
  change: [target]
  equivalentTo: |
    y ~ dnorm(a * x + b, sigma)
    a ~ dnorm(0, 50)
    b ~ dnorm(0, 50)
    sigma ~ dflat(0)
    target += dunif(1 / sigma^2, 0, 30, log = TRUE) + log(2 / sigma^3)
  goal:
    - measure: mean
      of: sigma
      min: 9.53
      max: 9.67
      low: That pulls too hard. Check the power of `sigma`.
      high: The term must favour small values of `sigma`. Check its sign and its power.
    - { measure: sd, of: sigma, min: 1.2, max: 1.33 }
  hint: Take the log of $2/\sigma^3$. Constants don't matter.
  explanation: |
    Add `target += -3 * log(sigma)`. You need a Jacobian whenever you state a prior on one scale and
    walk on another. When you write `tau ~ …` here, the lab sees to it for you.
  test:
    right:
      model: |
        y ~ dnorm(a * x + b, sigma)
        a ~ dnorm(0, 50)
        b ~ dnorm(0, 50)
        sigma ~ dflat(0)
        target += dunif(1 / sigma^2, 0, 30, log = TRUE)
        target += -3 * log(sigma)
    wrong:
      - model: |
          y ~ dnorm(a * x + b, sigma)
          a ~ dnorm(0, 50)
          b ~ dnorm(0, 50)
          sigma ~ dflat(0)
          target += -2 * log(sigma)
      - replace: ["log = TRUE)", "log = TRUE) - 0.3 * sigma"]
