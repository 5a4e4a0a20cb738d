v ~ dnorm(0, 3)
x ~ dnorm(0, exp(v / 2))
