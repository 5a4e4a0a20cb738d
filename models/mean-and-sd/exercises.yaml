two-steps:
  title: Tune it in two dimensions
  lab: walk
  question: |
    Our steps of 0.15 are on the cautious side. Find steps that make these 20,000 draws worth at least
    1,800 independent ones, for both parameters.
  change: [proposalSd, init]
  goal:
    - { measure: essBulk, min: 1800, low: Make the proposal about as large as the top of the hill. }
  hint: Watch the acceptance rate. With two parameters, about a third is best.
  explanation: |
    Steps of about 0.3 to 0.4 work well. The best acceptance rate falls as parameters are added, from
    44% for one towards 23% for many, because a step has more ways to go wrong.
  test:
    right: { settings: { proposalSd: 0.35 } }
    wrong: [{ settings: { proposalSd: 0.05 } }, { settings: { proposalSd: 1 } }]

skew:
  title: Peak, median and mean
  lab: shadows
  question: |
    With only three observations, how will the posterior mean of $\sigma$ compare with its median?
  setup: { rows: 3, settings: { proposalSd: 0.8 }, view: { panels: [walk, summary] } }
  choices:
    - { text: The mean will be larger, correct: true }
    - text: They will be the same
      feedback: That is so for a symmetric posterior. Look at the shadow for `sigma`.
    - text: The mean will be smaller
      feedback: Look at which side the long tail is on.
  hint: Which can three points rule out more firmly, an sd of 0.1 or an sd of 3?
  explanation: |
    The long tail of large values pulls the mean above the median, and both lie above the peak. When
    a posterior is skewed, report an interval and say which centre you mean.
  test:
    evidence:
      - { measure: q50, of: sigma, max: 1.3 }
      - { measure: mean, of: sigma, min: 1.33 }

each-its-own:
  title: A step for each direction
  lab: moves
  question: |
    In the chain that moves at right angles, one parameter's steps are too small and the other's too large.
    Bring both acceptance rates between 35% and 55%.
  change: [proposalSd, init]
  goal:
    - measure: acceptance
      of: mu
      min: 0.35
      max: 0.55
      low: Take smaller steps in `mu`.
      high: Take larger steps in `mu`.
    - measure: acceptance
      of: sigma
      min: 0.35
      max: 0.55
      low: Take smaller steps in `sigma`.
      high: Take larger steps in `sigma`.
  hint: Each rate depends only on its own slider, so tune one and then the other.
  explanation: |
    About 0.6 for $\mu$ and 0.4 for $\sigma$. Moving one parameter at a time makes tuning easy, since
    each rate tells you about one step. The price is one evaluation of the posterior for each
    parameter, in every iteration.
  test:
    right: { settings: { proposalSd: { mu: 0.6, sigma: 0.4 } } }
    wrong: [{ settings: { proposalSd: { mu: 0.6 } } }, { settings: { proposalSd: 0.1 } }]

new-sampler:
  title: What a better sampler buys
  lab: moves
  question: |
    NUTS is a far cleverer sampler, which you will meet later. What happens to the posterior sd of
    $\mu$, now about 0.25, if you switch to it?
  setup:
    {
      settings: { sampler: nuts, proposalSd: null },
      view: { panels: [walk, summary], playback: null },
    }
  choices:
    - text: It shrinks, since a better sampler is more precise
      feedback: Compare the cloud of draws with the contours. Has it shrunk?
    - { text: It stays the same, correct: true }
    - text: It grows, since a better sampler explores further
      feedback: That happens only if the first sampler was failing. This one wasn't.
  hint: Which of prior, likelihood and data does the sampler change?
  explanation: |
    The model and the data fix the posterior. A better sampler only gets you its picture sooner. If
    two samplers disagree, at least one of them has not converged.
  test:
    evidence: [{ measure: sd, of: mu, min: 0.235, max: 0.26 }]
