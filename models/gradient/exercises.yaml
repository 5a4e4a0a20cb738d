conditional:
  title: One Gibbs step by hand
  lab: step
  question: |
    The current curve misses the ten points with RSS = 27.8. An inverse gamma has mean
    scale / (shape − 1). What is the mean of the distribution that $\sigma^2$ is drawn from next?
  answer: 2
  tolerance: 0.02
  mistakes:
    - { answer: 1.75, feedback: Divide by the shape less one. }
    - { answer: 2.78, feedback: That is RSS over n. The prior has a say too. }
    - { answer: 1.414, feedback: That is an sd. The question asks for the variance. }
  hint: Put $n = 10$ and RSS = 27.8 into the formula above.
  explanation: |
    The shape is 8 and the scale 14, so the mean is 14/7 = 2. That is well below RSS/$n$ = 2.78. This
    prior looks innocent but favours a small variance, and with ten points it shows.
  test:
    formula: (0.1 + 27.8 / 2) / (3 + 10 / 2 - 1)

fair-prior:
  title: Six honest points
  lab: noise
  question: |
    Suppose that earlier studies put the noise at about 2 °C. Keep the prior's shape at 3, and choose its
    scale so that the posterior mean of $\sigma$ is between 1.95 and 2.2.
  change: [sigma2.scale]
  goal:
    - measure: mean
      of: sigma
      min: 1.95
      max: 2.2
      low: The prior still expects too little noise. Its mean is its scale over 2.
      high: The prior now expects more noise than 2 °C. Its mean is its scale over 2.
  hint: An sd of 2 is a variance of 4. Make that the prior's mean.
  explanation: |
    A scale of 8 gives the prior a mean of 4. It is still worth six points, but they are now as noisy as
    you believe real ones to be.
  test:
    right: { replace: ["dinvgamma(3, 0.1)", "dinvgamma(3, 8)"] }
    wrong:
      - { replace: ["dinvgamma(3, 0.1)", "dinvgamma(3, 4)"] }
      - { replace: ["dinvgamma(3, 0.1)", "dinvgamma(1, 1)"] }

no-floor:
  title: Take away the floor
  lab: pole
  question: |
    Let the prior on $A$ reach down to −40 °C. What becomes of the lower end of its 95% interval?
  setup:
    model: |
      temperature ~ dnorm(mu, sigma)
      mu <- A + max(K - A, 0) / (1 + exp(Q * (latitude - M)))
      A ~ dunif(-40, 40)
      K ~ dunif(-4, 40)
      M ~ dnorm(45, 10)
      Q ~ dlnorm(-2, 1)
      sigma2 ~ dinvgamma(3, 0.1)
      sigma <- sqrt(sigma2)
    settings: { sampler: auto, chains: 4, proposalSd: null, warmup: 1000, draws: 4000 }
    view: { options: { posterior: { range: [-42, 6] } } }
  choices:
    - text: It stays near −4 °C, since no point is colder than −2.1 °C
      feedback: The points are still falling at 63°, and nothing in them says where that stops.
    - { text: It drops below −25 °C, correct: true }
    - text: It rises, since the prior is now wider
      feedback: The posterior was pressing down on the old edge. Look where it has gone.
  hint: Do the last few points look as if they are levelling off?
  explanation: |
    The data alone are content with an ocean far below freezing. Where there are points, the curve has
    hardly changed. A good fit says nothing about an extrapolation.
  test:
    evidence: [{ measure: q025, of: A, max: -25 }]

by-hand:
  title: Beat the default by hand
  lab: adapt
  question: |
    Press **Set up the lab**. With adaptation off, change the four proposal sds until the smallest ESS
    reaches 650.
  setup:
    view:
      panels: [autocorrelation]
      controls: [proposalSd]
      options: { autocorrelation: { parameters: [A, K, M, Q], lags: 400 } }
  change: [proposalSd]
  goal:
    - { measure: essBulk, min: 650, low: Lengthen the step of the parameter with the smallest ESS. }
  hint: Compare each step with its parameter's posterior sd, about 1.6, 2, 2.2 and 0.02.
  explanation: |
    Steps of about 1.2, 1.3, 1.4 and 0.012 do it. That is as far as four separate sds can go: they can
    stretch the proposal, but only a covariance can tilt it.
  test:
    right: { settings: { proposalSd: { A: 1.2, K: 1.3, M: 1.4, Q: 0.012 } } }
    wrong: [{ settings: { proposalSd: 1 } }]

equator:
  title: Ask a question of your own
  lab: adapt
  question: |
    $K$ is a limit that the curve never quite reaches. What is the temperature at the equator itself?
    Press **Set up the lab**, and add a line to the model that defines it as `equator`.
  setup:
    settings: { adapt: covariance }
    view:
      panels: [intervals]
      controls: [model]
      options: { intervals: { parameters: [K, equator] } }
  change: [model]
  equivalentTo: &equator |
    temperature ~ dnorm(mu, sigma)
    mu <- A + max(K - A, 0) / (1 + exp(Q * (latitude - M)))
    A ~ dunif(-4, 40)
    K ~ dunif(-4, 40)
    M ~ dnorm(45, 10)
    Q ~ dlnorm(-2, 1)
    sigma2 ~ dinvgamma(3, 0.1)
    sigma <- sqrt(sigma2)
    equator <- A + (K - A) / (1 + exp(-Q * M))
  goal:
    - { measure: mean, of: equator, min: 27.2, max: 27.6, high: That is too close to `K` itself. }
    - { measure: sd, of: equator, min: 1.2, max: 1.65 }
  hint: Write `equator <- …`, with the formula for `mu` at a latitude of 0.
  explanation: |
    `equator <- A + (K - A) / (1 + exp(-Q * M))`. It is worked out for every draw, so it has a whole
    posterior. It is better known than $K$, because the errors in $K$, $M$ and $Q$ partly cancel.
  test:
    right:
      model: *equator
    wrong:
      - model: |
          temperature ~ dnorm(mu, sigma)
          mu <- A + max(K - A, 0) / (1 + exp(Q * (latitude - M)))
          A ~ dunif(-4, 40)
          K ~ dunif(-4, 40)
          M ~ dnorm(45, 10)
          Q ~ dlnorm(-2, 1)
          sigma2 ~ dinvgamma(3, 0.1)
          sigma <- sqrt(sigma2)
          equator <- K
      - replace: ["sigma <- sqrt(sigma2)", "sigma <- sqrt(sigma2)\nequator <- 0.6 * K + 9.9"]
