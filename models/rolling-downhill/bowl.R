x ~ dnorm(0, 2)
y ~ dnorm(0, width)
width <- 1
