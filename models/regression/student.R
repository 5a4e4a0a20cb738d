y ~ dstudent(nu, a * x + b, sigma)
nu <- 3
a ~ dnorm(0, 50)
b ~ dnorm(0, 50)
sigma ~ dflat(0)
