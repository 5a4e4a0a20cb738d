y ~ dnorm(a * x + b, sigma)
a ~ dnorm(0, 50)
b ~ dnorm(0, 50)
sigma ~ dflat(0)
