effect ~ dnorm(mu + tau * eta[school], se)
eta[school] ~ dnorm(0, 1)
mu ~ dnorm(0, 5)
tau ~ dcauchy(0, 5) T(0, )
