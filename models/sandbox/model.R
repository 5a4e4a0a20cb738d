height ~ dnorm(a + b * light, sigma)
a ~ dnorm(0, 50)
b ~ dnorm(0, 10)
sigma ~ dexp(0.2)
