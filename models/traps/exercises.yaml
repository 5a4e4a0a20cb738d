outlier-noise:
  title: The other cost of an outlier
  lab: outlier
  question: |
    Go back to the normal likelihood, with our one wild point among the 31. It moves the slope. What
    does it do to the slope's posterior sd, which was 0.2?
  setup: { data: ../regression/outlier.csv }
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

rows-to-zero:
  title: How many rows does it take?
  lab: underflow
  question: |
    In another data set, each row has a density of about 0.001. After about how many rows does the plain
    product become exactly 0?
  answer: 108
  tolerance: 2
  mistakes:
    - {
        answer: 324,
        feedback: "That would be right for densities of 0.1. Each of these takes three powers of ten.",
      }
    - { answer: 972, feedback: "Smaller densities use up the 324 powers of ten sooner, so divide." }
  hint: Each row takes the product down by three powers of ten, and there are 324 to spend.
  explanation: |
    $324 / 3 = 108$ rows, which is a small data set. The sum of their logs is only about $-746$, which
    a computer holds with ease.
  test:
    formula: 324 * log(10) / -log(0.001)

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
    ghost: { label: Flat on τ, model: ../regression/flat-precision.R }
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
