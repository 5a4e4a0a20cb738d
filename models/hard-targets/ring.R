x ~ dunif(-5, 5)
y ~ dunif(-5, 5)
target += dnorm(sqrt(x^2 + y^2), 3, width, log = TRUE)
width <- 0.1
