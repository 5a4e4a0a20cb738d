effect ~ dnorm(theta[school], se)
theta[school] ~ dnorm(mu, tau)
mu ~ dnorm(0, 5)
tau <- 10
