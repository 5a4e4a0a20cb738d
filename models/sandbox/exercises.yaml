groups:
  title: Add a group
  lab: practice
  question: |
    Half of the plants grew in compost. Give each kind of `soil` its own intercept, keep the slope `b`, and
    see how much of the scatter that explains.
  change: [model]
  goal:
    - { measure: mean, of: sigma, min: 1.8, max: 2, high: The model still treats both soils alike. }
    - { measure: mean, of: b, min: 1.26, max: 1.34 }
  hint: Write `a[soil]` in both places where `a` stands.
  explanation: |
    The scatter falls from 2.5 to 1.9 cm, and compost adds about 3 cm. The slope's posterior narrows too,
    since there is less noise left to hide it.
  test:
    right:
      model: |
        height ~ dnorm(a[soil] + b * light, sigma)
        a[soil] ~ dnorm(0, 50)
        b ~ dnorm(0, 10)
        sigma ~ dexp(0.2)
    wrong: [{ replace: ["dexp(0.2)", "dunif(1.8, 2)"] }]

counts:
  title: A likelihood for counts
  lab: check
  question: |
    Model `flowers` as Poisson, with the log of its rate equal to `a + b * light`. Keep the wide priors on
    `a` and `b`.
  change: [model]
  goal:
    - measure: mean
      of: b
      min: 0.155
      max: 0.18
      high: That looks like a slope in flowers, not in their log. Is the link there?
    - { measure: sd, of: b, min: 0.026, max: 0.033 }
  hint: You need `flowers ~ dpois(rate)` and `log(rate) <- …`, and `sigma` must go.
  explanation: |
    The slope is about 0.17 on the log scale, so each hour of light multiplies the flowers by
    $e^{0.17}$, or 18% more. And the made-up gardens now have whole, non-negative counts.
  test:
    right:
      model: |
        flowers ~ dpois(rate)
        log(rate) <- a + b * light
        a ~ dnorm(0, 10)
        b ~ dnorm(0, 10)
    wrong:
      - model: |
          flowers ~ dpois(a + b * light)
          a ~ dexp(1)
          b ~ dexp(1)

twins:
  title: Two intercepts
  lab: check
  question: |
    By mistake you write the mean height as `a + c`, each with a `dnorm(0, 50)` prior. The data fix the mean
    height to within about 0.7 cm. What is the posterior sd of `a`?
  setup:
    model: |
      height ~ dnorm(a + c, sigma)
      a ~ dnorm(0, 50)
      c ~ dnorm(0, 50)
      sigma ~ dexp(0.2)
    view: { panels: [pairs, summary] }
  choices:
    - text: About 0.5, as the two share the uncertainty
      feedback: The data limit only their sum. Look at the cloud of `a` against `c`.
    - { text: "About 35, nearly as wide as its prior", correct: true }
    - text: Infinite
      feedback: It would be with flat priors. These proper ones keep it finite.
  hint: Can any data tell 10 + 14 from 100 − 76?
  explanation: |
    The data pin down the sum and say nothing about the difference, so the posterior is a long, thin ridge that
    only the priors bring to an end. Such parameters are *not identified*, and more data won't help.
  test:
    evidence: [{ measure: sd, of: a, min: 33, max: 38 }]
