energy-error:
  title: The price of an error
  lab: leapfrog
  question: |
    A ball starts with potential energy 1.2 and kinetic energy 2.5. It ends with potential 3.1 and
    kinetic 1.1. What is the probability that its end is accepted?
  answer: 0.607
  tolerance: 0.01
  mistakes:
    - {
        answer: 0.15,
        feedback: That counts only the height. The ball paid for its climb with speed.,
      }
    - { answer: 1.649, feedback: "The total rose, so the ratio is below 1. Check the sign." }
    - { answer: 1, feedback: "That is for a total that falls or stays level. This one rose." }
    - { answer: 0.5, feedback: "That is the error. Now turn it into a probability." }
  hint: Add up the energy at each end. The ratio is $e$ to the power of minus the rise.
  explanation: |
    The total rose from 3.7 to 4.2, and $e^{-0.5} = 0.61$. A blind jump to the same height would have had
    only $e^{-1.9} = 0.15$.
  test:
    formula: exp((1.2 + 2.5) - (3.1 + 1.1))

narrow-bowl:
  title: A narrower bowl
  lab: leapfrog
  question: |
    Steps of 0.5 suit this bowl well. Now squeeze it, so that the sd of `y` is 0.2 and that of `x` is still 2.
    What do the same steps do?
  setup:
    model: "x ~ dnorm(0, 2)\ny ~ dnorm(0, width)\nwidth <- 0.2\n"
    settings: { stepSize: 0.5, leapfrogSteps: 10, init: { x: -3, y: 0.1 } }
  choices:
    - text: They still work, since `x` is as wide as before
      feedback: One step size serves every direction. Look at what happens across the bowl.
    - text: They are accepted a little less often
      feedback: The error doesn't just grow a little. Look at the total.
    - { text: The ball flies out every time, correct: true }
  hint: How does one step compare with the width of the bowl?
  explanation: |
    Leapfrog is stable only for steps under twice the narrowest sd, here 0.4. So the narrowest direction limits
    the step, while the widest sets how far the ball must go.
  test:
    evidence: [{ measure: divergences, min: 3980 }]

cheap-roll:
  title: Far, for little
  lab: leapfrog
  question: |
    Fifty tiny steps for each draw is wasteful. Choose the step size and the number of steps to get
    an ESS of 100 for every 1,000 evaluations.
  change: [stepSize, leapfrogSteps]
  goal:
    - { measure: divergences, max: 0, high: The steps are too long for the narrow direction. }
    - measure: acceptance
      min: 0.5
      low: The energy error is too large. Shorten the steps.
    - measure: efficiency
      min: 100
      low: Use fewer and longer steps, and check that neither `x` nor `y` ends where it began.
  hint: Try steps of about 1, and just enough of them to get a quarter of the way round in `x`.
  explanation: |
    Two or three steps of about 0.8 do it. An acceptance rate near 100% means that you are paying for
    accuracy that you don't need.
  test:
    right: { settings: { stepSize: 0.8, leapfrogSteps: 3 } }
    wrong:
      - { settings: { stepSize: 0.1, leapfrogSteps: 3 } }
      - { settings: { stepSize: 2.1, leapfrogSteps: 3 } }
      - { settings: { stepSize: 1, leapfrogSteps: 6 } }

doublings:
  title: Count the cost
  lab: nuts
  question: |
    NUTS usually gives up after 10 doublings. How many leapfrog steps has it taken by then?
  answer: 1023
  tolerance: 0.5
  mistakes:
    - { answer: 1024, feedback: "That counts the points. The start took no step." }
    - { answer: 512, feedback: That is the tenth doubling alone. Add the nine before it. }
    - { answer: 20, feedback: "Each doubling is twice as long as the last: 1, 2, 4, 8…" }
  hint: The first three take $1 + 2 + 4 = 7$.
  explanation: |
    $2^{10} - 1 = 1023$, for one draw. A run that often gets there has steps far smaller than the posterior is
    long, and is better mended than waited for.
  test:
    formula: 2^10 - 1

more-parameters:
  title: A tenth of the parameters
  lab: race
  question: |
    Go from 50 parameters to 5, at the same cost. What happens to each sampler's ESS?
  setup: { model: "x[1:d] ~ dnorm(0, 1)\nd <- 5\n" }
  choices:
    - text: Both grow about tenfold
      feedback: The ball was hardly held back by the other 45. Read the ESS under NUTS.
    - { text: Metropolis's grows about tenfold and NUTS's changes little, correct: true }
    - text: Neither changes, since each parameter has the same bell
      feedback: Metropolis moves them all at once, and one verdict judges the lot.
  hint: How far can a blind step go before it is rejected, and how far can the ball?
  explanation: |
    With $d$ parameters a random walk needs about $d$ evaluations for each effective draw, and the ball about
    $d^{1/4}$. That is why NUTS is the usual choice for large models.
  test:
    evidence:
      - { measure: efficiency, min: 35, max: 70 }
      - { measure: efficiency, compare: true, min: 100, max: 280 }

own-leapfrog:
  title: Finish the leapfrog
  lab: own
  question: Add the missing line, so that the ball keeps its energy and 95% of its rolls are accepted.
  change: [step]
  ownStep: trajectory
  goal:
    - measure: acceptance
      min: 0.95
      low: The total energy still drifts. Each move needs half a push before it and half after.
    - { measure: essBulk, min: 2000, low: "The ball hardly gets anywhere. Put `size` back to 0.5." }
  hint: Half a push, a straight move, and then what?
  explanation: |
    Repeat `p <- p + size / 2 * gradient(x)` after the move. The step then reads the same backwards, so a ball that is
    turned round retraces its path. The Metropolis rule relies on that.
  test:
    right: { replaceInStep: ["# something is missing here", "p <- p + size / 2 * gradient(x)"] }
    wrong:
      - { replaceInStep: ["# something is missing here", "p <- p + size * gradient(x)"] }
      - { replaceInStep: ["size / 2", "size"] }
      - { replaceInStep: ["size <- 0.5", "size <- 0.02"] }
      - { settings: { step: "rnorm(2, 0, c(2, 1))" }, told: gradient }
