halfway:
  title: Meet in the middle
  lab: pooling
  question: |
    Find the spread $\tau$ at which school A's effect is estimated at about 16, halfway between its own
    result and the common value.
  change: [tau]
  goal:
    - measure: mean
      of: theta[A]
      min: 14.5
      max: 17.5
      low: The schools are held too close together.
      high: School A is still left too much to itself.
  hint: The pull is half and half when the prior is as wide as the measurement's error.
  explanation: |
    At about 15, school A's own standard error. It is the rule of weighting by precision from the second
    lesson, except that the other schools now supply the prior.
  test:
    right: { replace: ["tau <- 10", "tau <- 15"] }
    wrong: [{ replace: ["tau <- 10", "tau <- 50"] }]

smaller-steps:
  title: The usual advice
  lab: centred
  question: |
    The usual advice on divergences is to raise the target acceptance rate, which makes NUTS take smaller
    steps. What will 0.99 do here?
  setup: { settings: { targetAcceptance: 0.99 } }
  choices:
    - text: Cure it, so that the run passes every check
      feedback: Read the lab's warnings.
    - { text: "Get further into the neck, and still fail", correct: true }
    - text: Nothing at all
      feedback: Compare how far down the draws reach now. Undo shows the run before.
  hint: Is there a narrowest part of a funnel?
  explanation: |
    Whatever the step, the funnel gets narrower still, and smaller steps make the mouth slower to cross.
    The advice is worth a try for a few scattered divergences. When they cluster, change the model's form.
  test:
    evidence: [{ measure: warnings, min: 1 }]

rewrite:
  title: Non-centre it yourself
  lab: both
  question: |
    Press **Set up the lab** for a centred model with a tighter prior on $\tau$, and so a worse funnel.
    Rewrite it, with the same priors, so that it samples cleanly.
  setup:
    model: &tight |
      effect ~ dnorm(theta[school], se)
      theta[school] ~ dnorm(mu, tau)
      mu ~ dnorm(0, 5)
      tau ~ dexp(0.5)
    compare: null
    settings: { targetAcceptance: 0.97 }
    view: { panels: [posterior], controls: [model] }
  change: [model, targetAcceptance]
  equivalentTo: *tight
  goal:
    - {
        measure: divergences,
        max: 0,
        high: "The sampler still sees a funnel. If only one or two are left, raise the target acceptance.",
      }
    - { measure: essBulk, of: tau, min: 2000 }
    - {
        measure: mean,
        of: tau,
        min: 1.62,
        max: 1.92,
        low: &same The posterior has changed. Keep the priors.,
        high: *same,
      }
    - { measure: sd, of: mu, min: 3.05, max: 3.45 }
  hint: Two lines change. `tau` moves out of the schools' prior and into the likelihood.
  explanation: |
    The mean becomes `mu + tau * eta[school]`, with `eta[school] ~ dnorm(0, 1)`. It is the trick that
    straightened the banana, and the first thing to try when a hierarchical model diverges.
  test:
    right:
      model: |
        effect ~ dnorm(mu + tau * eta[school], se)
        eta[school] ~ dnorm(0, 1)
        mu ~ dnorm(0, 5)
        tau ~ dexp(0.5)
    wrong:
      - { model: non-centred.R }
      - { settings: { targetAcceptance: 0.99 } }

best-school:
  title: And school A?
  lab: answer
  question: |
    School A measured 28. With $\tau$ learned from the data, what is the posterior mean of its true effect?
  setup:
    model: |
      effect ~ dnorm(mu + tau * eta[school], se)
      eta[school] ~ dnorm(0, 1)
      mu ~ dnorm(0, 5)
      tau ~ dcauchy(0, 5) T(0, )
      school_A <- mu + tau * eta[1]
    view: { panels: [intervals] }
  choices:
    - { text: About 6, correct: true }
    - text: About 16
      feedback: That needed a spread of 15, and the posterior puts it nearer 4.
    - text: About 25
      feedback: That would take schools that are wildly different, and these are not.
  hint: Set the first lab's slider to a typical value of $\tau$.
  explanation: |
    Eight results with errors this large would scatter about this much even if the schools were identical.
    So the best of the eight was probably the luckiest, and the model discounts it for you.
  test:
    evidence: [{ measure: mean, of: school_A, min: 5.7, max: 6.7 }]
