# Runs an exported script for check-r.js, and saves its draws and its log densities at given points.
setwd(commandArgs(TRUE)[1])
options(warn = 2)
script <- new.env()
# The PDF device warns of letters that its fonts lack.
png("plots-%d.png")
source("mcmc.R", local = script, encoding = "UTF-8")
invisible(dev.off())

points <- unname(as.matrix(read.table("points.txt")))
densities <- apply(points, 1, function(point) {
  c(script$log_prior(point), script$log_likelihood(point), script$log_posterior(point))
})
writeBin(as.double(densities), "densities.bin")
# The script calls its draws `draws_` if the model has a `draws`.
writeBin(as.double(get(max(ls(script, pattern = "^draws_*$")), script)), "draws.bin")
