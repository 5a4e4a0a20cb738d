heads ~ dbern(p)
p ~ dbeta(2, 2)
