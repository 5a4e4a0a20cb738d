downhill:
  title: A step downhill
  lab: metropolis
  question: |
    Computers work with logs. The log posterior is −30.2 where the chain stands, and −31.4 at the
    proposal. What is the probability that it moves, to two decimals?
  answer: 0.301
  tolerance: 0.006
  mistakes:
    - {
        answer: 0.962,
        feedback: "That is the ratio of the logs. The log of a ratio is a difference.",
      }
    - {
        answer: 0,
        feedback: "A chain that never went downhill would find the peak and stay there.",
      }
    - { answer: 0.699, feedback: That is the probability that it stays. }
    - { answer: 3.32, feedback: "The ratio is upside down: the proposal goes on top." }
  hint: Subtract to get $\log r$, and then undo the log. It is a natural log.
  explanation: |
    $\log r = -31.4 + 30.2 = -1.2$, so $r = e^{-1.2} = 0.30$, and $u$ falls below that 30% of the
    time. Steps downhill are what make this a sampler and not a search for the peak.
  test:
    formula: exp(-31.4 + 30.2)

spot-burn-in:
  title: Spot the burn-in
  lab: burn-in
  question: |
    Press **Set up the lab** for a chain that starts at 30 and takes smaller steps. Read from its
    trace how much to drop. Set a burn-in that removes the slide, without dropping more than 1,000.
  setup: { settings: { init: { mu: 30 }, proposalSd: 0.2, warmup: 0, draws: 4000 } }
  change: [warmup]
  allowWarnings: true
  goal:
    - { measure: sd, of: mu, min: 0.19, max: 0.25, high: Part of the slide is still in the sample. }
    - { measure: iterations, max: 5000, high: "That wastes good draws: the chain settled earlier." }
  hint: Find the iteration at which the trace turns level, and add a margin.
  explanation: |
    The slide takes about 350 iterations, so 500 is safe. There is no standard burn-in: it depends
    on the start and the step, and you have to look.
  test:
    right: { settings: { warmup: 500 } }
    wrong: [{ settings: { warmup: 200 } }, { settings: { warmup: 3000 } }]

tune:
  title: Tune the step
  lab: practice
  question: |
    This chain has only four observations to go on, and its acceptance rate looks splendid. Change the
    proposal sd, and make it a good chain.
  change: [proposalSd]
  goal:
    - measure: acceptance
      min: 0.2
      max: 0.5
      low: Most proposals overshoot the posterior. Take smaller steps.
      high: Steps that are nearly always accepted are too timid. Take larger ones.
    - { measure: essBulk, of: mu, min: 600, low: Aim for the upper half of the range of rates. }
  hint: The posterior's sd is about 0.5. Try steps two or three times that.
  explanation: |
    With one parameter, the best proposal sd is about 2.4 posterior sds, and it accepts about 44%.
    The peak is broad, so close is good enough. A chain that is never refused isn't trying.
  test:
    right: { settings: { proposalSd: 1.3 } }
    wrong: [{ settings: { proposalSd: 0.5 } }, { settings: { proposalSd: 10 } }]

pull:
  title: Overrule twenty observations
  lab: prior
  question: |
    The data average 2.2. Keep all twenty, and find a prior that pulls the posterior mean below 1.5.
  change: [priors, proposalSd, init]
  goal:
    - measure: mean
      of: mu
      max: 1.5
      high: A prior pulls hard only if it is narrow. Its centre alone does little.
  hint: Leave the prior's mean at 1, and shrink its sd.
  explanation: |
    A normal prior with mean 1 needs an sd below about 0.19, which makes it worth 28 observations.
    The posterior then sits where neither prior nor data put much weight. Such a clash is a reason to
    doubt one of them.
  test:
    right: { model: "z ~ dnorm(mu, 1)\nmu ~ dnorm(1, 0.17)" }
    wrong:
      - { model: "z ~ dnorm(mu, 1)\nmu ~ dnorm(-3, 1.5)" }
      - { settings: { init: { mu: 1 }, proposalSd: 0.00001 } }
      - { rows: 1 }

exact-sd:
  title: The exact posterior sd
  lab: exact
  question: |
    Our prior has mean 1 and sd 1.5. Suppose you had only the first *five* observations. What would
    the posterior sd be, to three decimals?
  setup: { rows: 5 }
  answer: 0.4286
  tolerance: 0.002
  mistakes:
    - { answer: 0.1837, feedback: That is the variance. Take its square root. }
    - { answer: 0.4472, feedback: That is the data alone. Add the prior's precision. }
    - { answer: 0.4201, feedback: "The prior's precision is 1 over its variance, not over its sd." }
    - { answer: 5.444, feedback: That is the precision. The sd is 1 over its square root. }
    - { answer: 0.2212, feedback: That is for all twenty observations. }
  hint: Find the precision with $s = 1.5$ and $n = 5$. You don't need the observations' values.
  explanation: |
    The precision is $1/2.25 + 5 = 5.444$, so the sd is $1/\sqrt{5.444} = 0.429$. The lab now
    shows that run.
  test:
    evidence: { measure: exactSd, of: mu }
