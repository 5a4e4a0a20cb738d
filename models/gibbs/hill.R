x ~ dnorm(0, 1)
y ~ dnorm(rho * x, sqrt(1 - rho^2))
rho <- 0.8
