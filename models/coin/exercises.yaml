more-data:
  title: Ten times the tosses
  lab: update
  question: |
    After 7 heads in 10 tosses the posterior sd is about 0.12. What will it be after 70 heads in 100?
  setup: { rows: 100 }
  choices:
    - text: About 0.12, as the share of heads is the same
      feedback: The share decides where the posterior is. The count decides how wide it is.
    - text: About 0.045
      correct: true
    - text: About 0.012, a tenth of what it was
      feedback: It narrows, but not that fast. Look at its width now.
  hint: Think of how the standard error of an average depends on the sample size.
  explanation: |
    The width falls like one over the square root of the number of tosses, so ten times the data
    make it about three times narrower. Precision is expensive.
  test:
    evidence: [{ measure: sd, of: p, min: 0.042, max: 0.048 }]

stubborn:
  title: A prior that beats the data
  lab: update
  question: |
    Keep the ten tosses. Find a prior under which you end up fairly sure that the coin favours
    *tails*: the whole 95% interval must lie below 0.5.
  change: [priors]
  goal:
    - measure: q975
      of: p
      max: 0.5
      high: The upper end of the interval is still above a half. Add more prior tails.
  hint: The prior counts as tosses already seen. How many tails would outweigh 7 heads and 3 tails?
  explanation: |
    Beta(2, 20) will do: it is worth 22 tosses, against the 10 real ones. A strong enough prior can
    overrule any small data set, which is why you should always say what your prior was.
  test:
    right: { model: "heads ~ dbern(p)\np ~ dbeta(2, 20)" }
    wrong:
      - { model: "heads ~ dbern(p)\np ~ dbeta(2, 8)" }
      - { model: "heads ~ dbern(1 - p)\np ~ dbeta(2, 6)" }

by-hand:
  title: The posterior mean by hand
  lab: update
  question: |
    Start from a Beta(10, 10) prior and see 7 heads and 3 tails. What is the posterior mean of $p$,
    to two decimals?
  answer: 0.567
  tolerance: 0.007
  mistakes:
    - { answer: 0.7, feedback: That is the data alone. Add the prior's heads and tails. }
    - { answer: 0.5, feedback: That is the prior alone. Add the tosses. }
    - { answer: 0.6, feedback: "That is halfway, but the prior is worth twice the data here." }
  hint: Add the heads to the first number and the tails to the second.
  explanation: |
    The posterior is Beta(17, 13), whose mean is 17/30. That is a third of the way from the prior's
    0.5 to the data's 0.7, because the data are 10 of the 30 tosses.
  test:
    patch: { model: "heads ~ dbern(p)\np ~ dbeta(10, 10)" }
    evidence: { measure: exactMean, of: p }

enough-draws:
  title: Enough draws, and no more
  lab: draws
  question: |
    The standard error of the average of $n$ independent draws is the posterior sd over $\sqrt{n}$.
    Bring it down to 0.001, using at most 30,000 draws.
  change: [draws]
  goal:
    - { measure: mcse, of: p, max: 0.001, high: To halve the error you need four times the draws. }
    - { measure: iterations, max: 30000, high: That is more than you need. }
  hint: The posterior sd is about 0.124. Solve $0.124/\sqrt{n} = 0.001$, and add a margin.
  explanation: |
    You need a little over 15,000. Each extra decimal place costs a hundred times the draws, so
    nobody asks for many. An error well under the posterior sd is all that matters.
  test:
    right: { settings: { draws: 20000 } }
    wrong: [{ settings: { draws: 4000 } }, { settings: { draws: 100000 } }]
