v ~ dnorm(0, 3)
x ~ dnorm(0, exp(v / 2))
others[1:8] ~ dnorm(0, exp(v / 2))
