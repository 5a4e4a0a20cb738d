factor:
  title: Find the factor
  lab: shaped
  question: |
    Find a factor that brings the acceptance rate between 20% and 29%.
  change: [proposalScale]
  goal:
    - measure: acceptance
      min: 0.2
      max: 0.29
      low: The steps are too long. Lower the factor.
      high: The steps are too short. Raise the factor.
  hint: The factor multiplies a covariance, so a quarter of the factor is half the step.
  explanation: |
    About 0.45. Theory for a normal posterior in $d$ dimensions gives $2.38^2/d$, which is 0.38 here.
    The more parameters there are, the shorter each step must be.
  test:
    right: { settings: { proposalScale: 0.45 } }
    wrong: [{ settings: { proposalScale: 0.23 } }]

wrist:
  title: A sceptic's prior
  lab: proper
  question: |
    You doubt that wrists matter so much. Keeping its prior centred on 0, narrow it until the posterior
    mean of `b_wrist` is halved, to between −0.85 and −0.65.
  change: [b_wrist.sd]
  goal:
    - measure: mean
      of: b_wrist
      min: -0.85
      max: -0.65
      low: The prior is still too wide to matter.
      high: Now the prior is too strong.
  hint: The data alone give an sd of 0.5. When do prior and data count equally?
  explanation: |
    A prior sd of 0.5, the same as the data's, gives each half the weight. Anything above about 5 makes
    no visible difference. Shrinking all the coefficients in this way is ridge regression.
  test:
    right: { replace: ["b_wrist ~ dnorm(0, 1000)", "b_wrist ~ dnorm(0, 0.5)"] }
    wrong: [{ replace: ["b_wrist ~ dnorm(0, 1000)", "b_wrist ~ dnorm(-0.75, 0.01)"] }]

steady:
  title: An adaptation that lands
  lab: adapt
  question: |
    Press **Set up the lab** to start from a poor factor of 5. Choose a rule and a burn-in of at most
    10,000 that reliably end with an acceptance rate between 21% and 26%.
  setup: { settings: { proposalScale: 5, draws: 20000, thin: 1 } }
  change: [adapt, adaptRate, adaptTolerance, warmup]
  allowWarnings: true
  goal:
    - { measure: acceptance, min: 0.21, max: 0.26 }
    - { measure: iterations, max: 30000, high: That burn-in is too long. }
  hint: Try the other rules in the menu, and give them a few thousand iterations.
  explanation: |
    The Robbins-Monro rule lands every time. It reacts to the latest step, so it has no lag, and its
    corrections shrink, so it settles. It tunes the size alone, and leaves a good shape as it is. Most practical adaptation is built on those two ideas.
  test:
    right: { settings: { adapt: robbins-monro, warmup: 8000 } }
    wrong: [{ settings: { adaptRate: 0.2 } }]

one-at-a-time:
  title: Gibbs, one coefficient at a time
  lab: race
  question: |
    Our Gibbs sampler draws all fourteen coefficients together. Suppose it drew each in turn, given all
    the others. Every draw is still exact, and none is rejected. How would it mix?
  setup:
    compare: { settings: { sampler: gibbs, blocked: false } }
    view: { options: { compare: { labels: [Our rule, "Gibbs, one at a time"] } } }
  choices:
    - text: Just as well, since every draw is exact
      feedback: Each is exact given the others, but the others pin it down. Look at the right-hand run.
    - text: A little worse, but still better than Metropolis
      feedback: Compare the two ESS figures.
    - { text: Far worse than the shaped Metropolis, correct: true }
  hint: Picture moves at right angles on a thin diagonal ridge.
  explanation: |
    With the others fixed, each coefficient can barely move, so the chain inches along the ridge. What
    made Gibbs fast was moving correlated parameters *together*. The shaped proposal does the same.
  test:
    evidence:
      - { measure: essBulk, min: 600 }
      - { measure: essBulk, compare: true, max: 100 }
