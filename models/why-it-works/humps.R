x ~ dunif(-4, 4)
target += log(2 * dnorm(x, -gap / 2, 0.55) + dnorm(x, gap / 2, 0.55))
gap <- 2.4
