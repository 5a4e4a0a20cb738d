y ~ dnorm(a * (x - centre) + b, sigma)
centre <- 0
a ~ dnorm(0, 50)
b ~ dnorm(0, 50)
sigma ~ dflat(0)
