x[1:bananas] ~ dnorm(0, 1)
y[1:bananas] ~ dnorm(bend * x^2, 0.3)
bananas <- 6
bend <- 0.5
