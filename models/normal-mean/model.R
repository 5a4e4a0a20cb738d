z ~ dnorm(mu, 1)
mu ~ dnorm(1, 1.5)
