forget:
  title: Make them agree
  lab: chains
  question: |
    R-hat measures how much the chains disagree, and 1 is perfect. Changing only the burn-in and the
    length of the run, bring it below 1.02 for every parameter.
  change: [draws, warmup]
  allowWarnings: true
  goal:
    - measure: rhat
      max: 1.02
      high: Drop the part where the chains are still apart, and keep far more after it.
  hint: These chains are slow. Think in tens of thousands.
  explanation: |
    It takes a burn-in of a few thousand and some 100,000 iterations after it. Brute force works, but
    when it takes this much, it is better to mend the sampler.
  test:
    right: { settings: { warmup: 5000, draws: 100000 } }
    wrong: [{ settings: { warmup: 500, draws: 2000 } }]

thinning:
  title: Does thinning help?
  lab: memory
  question: |
    Keep every 100th draw of the same run, which leaves 800. What happens to the intercept's effective
    sample size?
  setup: { settings: { thin: 100 }, view: { options: { autocorrelation: { lags: 30 } } } }
  choices:
    - text: It rises, because the draws are less correlated
      feedback: They are less correlated, but there are far fewer of them. Read the ESS.
    - { text: It stays about the same, correct: true }
    - text: It falls a hundredfold, with the number of draws
      feedback: That would be so for independent draws. The ones dropped here were near copies.
  hint: Can throwing draws away add information? Did those draws hold much?
  explanation: |
    The plot looks better and the ESS hardly moves. Thinning saves memory and adds no information.
    Thin harder than the chain's memory, and you start to lose some.
  test:
    evidence: [{ measure: essBulk, of: b, min: 70, max: 270 }]

standard-error:
  title: From errors to ESS
  lab: errors
  question: |
    A colleague's run has 50,000 draws. For one parameter the naive standard error is 0.02 and the
    time-series standard error is 0.4. What is its effective sample size?
  answer: 125
  tolerance: 2
  mistakes:
    - {
        answer: 2500,
        feedback: "A standard error goes with the square root of n, so square the ratio.",
      }
    - {
        answer: 400,
        feedback: That is how many draws it takes to be worth one. How many such are there?,
      }
  hint: The naive error is sd$/\sqrt{n}$, and the honest one is sd$/\sqrt{\text{ESS}}$.
  explanation: |
    The honest error is 20 times the naive one, so it takes $20^2 = 400$ draws to be worth one, and
    50,000 are worth 125. Report the ESS, since the number of draws says very little.
  test:
    formula: 50000 * (0.02 / 0.4)^2

pass:
  title: Pass every check
  lab: modern
  question: |
    Keep these starts and this sampler. Using the proposal sds and at most 40,000 iterations after the
    burn-in of 5,000, get a run that you could publish.
  change: [proposalSd, draws, warmup]
  goal:
    - { measure: rhat, max: 1.01, high: The chains still disagree. Which step is too timid? }
    - { measure: essBulk, min: 400 }
    - { measure: essTail, min: 400 }
    - measure: iterations
      max: 45000
      high: That count includes the burn-in. Tune the steps instead of running longer.
  hint: The steps in `b` and `sigma` are several times too small.
  explanation: |
    Steps of about 0.15, 3.5 and 1.5, with 30,000 iterations, pass with room to spare. Tuning bought
    more than a run ten times as long would have.
  test:
    right: { settings: { proposalSd: { a: 0.15, b: 3.5, sigma: 1.5 }, draws: 40000 } }
    wrong:
      - { settings: { draws: 40000 } }
      - { settings: { proposalSd: { a: 0.15, b: 3.5, sigma: 1.5 }, draws: 41000 } }
