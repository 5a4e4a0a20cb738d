y ~ dnorm(2 * sin(f * time), 1)
f ~ dunif(0, 3)
