x ~ dnorm(0, 1)
y ~ dnorm(bend * x^2, 0.3)
bend <- 1
