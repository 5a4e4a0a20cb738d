x ~ dnorm(0, 100)
y ~ dnorm(0, 1)
target += log_sum_exp(-(x + gap / 2)^2 / 2, -(x - gap / 2)^2 / 2)
gap <- 12
