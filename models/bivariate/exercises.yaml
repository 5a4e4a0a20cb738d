scales:
  title: One size doesn't fit all
  lab: four
  question: |
    All four parameters take steps of 0.05, but their posteriors differ in width. Give each
    a step of its own, and raise the smallest ESS to 1,000.
  change: [proposalSd]
  goal:
    - measure: essBulk
      min: 1000
      low: Match each step to the width of its own curve.
  hint: |
    The posterior sd is 0.023 for $\mu_1$ and 0.07 for $\mu_2$. The two sds are each known to about 3%,
    and their steps are relative, so 0.03 is their natural size.
  explanation: |
    About 1.2 times each width works: 0.027 for $\mu_1$, 0.085 for $\mu_2$ and 0.038 for both sds. With a
    single size, the narrowest parameter sets the acceptance rate and the widest one crawls.
  test:
    right: { settings: { proposalSd: { mu1: 0.027, mu2: 0.085, sigma1: 0.038, sigma2: 0.038 } } }
    wrong: [{ settings: { proposalSd: 0.02 } }]

correction:
  title: Apply the correction
  lab: step
  question: |
    A chain at $\sigma = 2$ proposes $\sigma^* = 3$ by a step on the log scale. The posterior density at
    3 is 0.4 times that at 2. What is the probability of accepting?
  answer: 0.6
  tolerance: 0.005
  mistakes:
    - { answer: 0.4, feedback: That is plain Metropolis. The proposal isn't symmetric. }
    - { answer: 0.267, feedback: "The correction is upside down: the proposed value goes on top." }
    - {
        answer: 1.5,
        feedback: That is the correction alone. Multiply by the ratio of the densities.,
      }
  hint: Multiply the ratio of the densities by $\sigma^*/\sigma$.
  explanation: |
    $0.4 \times 3/2 = 0.6$. Without the correction, the chain would take this move upward only two
    thirds as often as it should.
  test:
    formula: 0.4 * dlnorm(2, log(3), 0.05) / dlnorm(3, log(2), 0.05)

five-rows:
  title: Five rows, no correction
  lab: mistake
  question: |
    On only five rows, the true posterior mean of $\sigma_2$ is 1.26. What will a long run without the
    correction give?
  setup:
    rows: 5
    settings: { proposalSd: 0.35, draws: 100000, hastings: false }
    view: { options: &near { posterior: { range: [0.3, 2.7] } } }
  choices:
    - text: 1.26 still, if the run is long enough
      feedback: A longer run removes noise, and this is bias. Read the mean under the plot.
    - { text: Something smaller, correct: true }
    - text: Something larger
      feedback: The missing factor was helping the moves upward.
  hint: Is $\sigma^*/\sigma$ above 1 for moves up, or for moves down?
  explanation: |
    Moves up are now accepted too seldom, so the chain sits too low. With 500 rows $\sigma^*/\sigma$ was
    always close to 1, and leaving it out hardly mattered.
  test:
    evidence: [{ measure: mean, of: sigma2, max: 1.19 }]

no-log:
  title: A proposal that needs no correction
  lab: mistake
  question: |
    Press **Set up the lab**. The correction is off, and must stay off. Change how the sds are proposed
    so that the chain gets the right answer anyway.
  setup:
    rows: 5
    settings: { proposalSd: 0.35, draws: 100000, hastings: false }
    view: { controls: [logScale], options: *near }
  change: [logScale, proposalSd]
  allowWarnings: true
  goal:
    - measure: mean
      of: sigma2
      min: 1.23
      max: 1.29
      low: The chain still sits too low, so its proposal is still lopsided.
    - { measure: essBulk, min: 1000 }
  hint: When is the correction equal to 1?
  explanation: |
    Turn the log scale off. A plain normal step is symmetric, so there is nothing to correct, and a
    negative sd is simply refused. The log scale is a convenience, and the correction is its price.
  test:
    right: { settings: { logScale: [] } }
    wrong: [{ settings: { proposalSd: 0.2 } }, { settings: { hastings: true } }]

own-hastings:
  title: Write the correction
  lab: own
  question: Keep the proposal that multiplies, and add the Hastings correction to `log_r`.
  change: [step]
  ownStep: multiplicative
  goal:
    - { measure: essBulk, min: 1000, low: "The step is right, but slow. Try another `width`." }
  hint: The ratio is multiplied by $\sigma^*/\sigma$. What does that add to its log?
  explanation: |
    Add `log(proposal) - log(current)`. It is above 0 for a move upward, which is the help that those moves need.
  test:
    right: { replaceInStep: ["(current)\n", "(current) + log(proposal / current)\n"] }
    wrong:
      - { replaceInStep: ["(current)\n", "(current) + log(current / proposal)\n"], told: zero }
      - { replaceInStep: ["(current)\n", "(current) + proposal / current\n"] }
      - { replaceInStep: ["* exp(rnorm(1, 0, width))", "+ rnorm(1, 0, width)"], told: multipl }
