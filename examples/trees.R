# Invented data: how fast do these trees grow?
height ~ dnorm(a + growth * age, sigma)
a ~ dnorm(0, 5)
growth ~ dnorm(0, 1)
sigma ~ dexp(1)
