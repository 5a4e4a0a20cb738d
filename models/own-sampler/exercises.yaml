add-jump:
  title: Propose
  lab: propose
  question: |
    Finish line 2: add a normal jump to `current`, with mean 0 and sd `width`. In R, `rnorm(1, 0, 3)` draws one
    number with mean 0 and sd 3.
  change: [step]
  allowWarnings: true
  goal:
    - { measure: acceptance, min: 1, low: The last line should give a new point every time. }
    - measure: essBulk
      max: 60
      high: These points don't follow on from each other. Jump from `current`.
    - measure: q50
      of: mu
      min: -25
      max: 25
      low: &drift The chain runs off. Give the jump a mean of 0, and leave `width` at 0.5.
      high: *drift
  hint: Line 2 should begin `proposal <- current + rnorm(`.
  explanation: |
    `proposal <- current + rnorm(1, 0, width)` makes a random walk. It wanders anywhere, since nothing in it has
    looked at the posterior yet. Press **Play** to see it leave the hill.
  test:
    right: { replaceInStep: ["# plus a jump", "+ rnorm(1, 0, width)"] }
    wrong:
      - { replaceInStep: ["# plus a jump", "+ width"], told: runs off }
      - { replaceInStep: ["current  #", "rnorm(1, 0, width) #"], told: Jump from }

log-ratio:
  title: Compare
  lab: compare
  question: |
    Finish line 3, so that `log_r` is the log of $r$, the proposal's height over the current one. The chain
    should then climb to the top of the hill.
  change: [step]
  allowWarnings: true
  goal:
    - measure: q50
      of: mu
      min: 1.05
      max: 1.1
      low: &no-climb "The chain doesn't end on the top. `log_r` must be above 0 just when the proposal is higher."
      high: *no-climb
  hint: The log of $a / b$ is $\log a - \log b$.
  explanation: |
    `log_posterior(proposal) - log_posterior(current)` is above 0 for a move uphill, and below 0 for a move down.
    Subtracting also cancels any constant, so the hill's total area is never needed.
  test:
    right: { replaceInStep: ["# minus what?", "- log_posterior(current)"] }
    wrong:
      - { replaceInStep: ["# minus what?", "/ log_posterior(current)"], told: end on the top }
      - { replaceInStep: ["# minus what?", "- current"], told: end on the top }

accept-rule:
  title: Decide
  lab: decide
  question: |
    Change the condition in line 4, so that a proposal is accepted with probability $r$. `runif(1)` draws a
    number $u$ between 0 and 1.
  change: [step]
  ownStep: proposal
  goal: &mixes
    - { measure: essBulk, min: 1000, low: "The step is right, but slow. Try another `width`." }
  hint: Accept if $u < r$. You have the log of $r$, so take the log of $u$ too.
  explanation: |
    `log(runif(1)) < log_r`. The log of $u$ is always below 0, so a move uphill always passes, and needs no
    line of its own.
  test:
    right: { replaceInStep: ["log_r > 0", "log(runif(1)) < log_r"] }
    wrong:
      - { replaceInStep: ["log_r > 0", "runif(1) < log_r"], told: only climbs }
      - { replaceInStep: ["log_r > 0", "log(runif(1)) > log_r"], told: too wide }
      - { replaceInStep: ["log_r > 0", "log(runif(1)) < exp(log_r)"], told: ignores }
      - { settings: { sampler: metropolis }, told: the sampler }

wrong-place:
  title: The wrong place
  lab: shifted
  question: Mend the step, so that the bars fill the exact curve.
  change: [step]
  ownStep: proposal
  goal: *mixes
  hint: Which curve do the bars follow? What does that curve leave out?
  explanation: |
    The step compared likelihoods, and forgot the prior. Use `log_posterior` on both sides. With plenty of data
    the two curves nearly agree, and this bug can hide for years.
  test:
    right:
      replaceInStep:
        - log_likelihood(proposal) - log_likelihood(current)
        - log_posterior(proposal) - log_posterior(current)
    wrong:
      - { replaceInStep: ["width <- 0.8", "width <- 0.3"], told: likelihood }
      - { replace: ["dnorm(0, 0.5)", "dnorm(0, 100)"], told: "the line for `mu`" }

too-wide:
  title: Never say no
  lab: wide
  question: Mend the step, so that the bars reach the peak.
  change: [step]
  ownStep: proposal
  goal: *mixes
  hint: What should the chain record when a proposal is rejected?
  explanation: |
    Drop the loop, and give `current` when the proposal fails. Rejections are commonest at the peak, where every
    move is downhill. Those repeated draws are what make the peak high enough.
  test:
    right: { replaceInStep: ["log_r) break", "log_r) break\n  proposal <- current\n  break"] }
    wrong:
      - { replaceInStep: ["width <- 2", "width <- 1"], told: wide }
      - { replaceInStep: ["width <- 2", "width <- 0.001"], told: hardly moves }

dented:
  title: The dent
  lab: edge
  question: Mend the step, so that the bars follow the curve all the way to 0.
  change: [step]
  ownStep: proposal
  goal: *mixes
  hint: Below 0, `log_posterior` is `-Inf`. What would the last line do with such a proposal?
  explanation: |
    Delete the `while` line: a negative proposal is simply rejected. Drawing again made the proposal lopsided, since
    a walker near 0 was sent away more often than others were sent to it.
  test:
    right: { replaceInStep: ["while (", "# while ("] }
    wrong:
      - { replaceInStep: ["while (", "if ("], told: drawn again }
      - { replaceInStep: ["width <- 0.4", "width <- 0.2"], told: drawn again }
