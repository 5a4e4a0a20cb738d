z ~ dnorm(mu, sigma)
mu ~ dnorm(1, 1.5)
sigma ~ dexp(1)
