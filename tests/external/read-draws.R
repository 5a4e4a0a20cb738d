# Reads a folder of exports with posterior and coda, and prints what they make of them as JSON.
setwd(commandArgs(trailingOnly = TRUE)[1])

draws <- posterior::as_draws_df(read.csv("draws.csv", check.names = FALSE))
summary <- posterior::summarise_draws(draws, "mean", "sd", "rhat", "ess_bulk")

unzip("coda.zip")
files <- Sys.glob("CODAchain*.txt")
chains <- coda::mcmc.list(lapply(files, coda::read.coda, "CODAindex.txt", quiet = TRUE))

cat(jsonlite::toJSON(digits = NA, auto_unbox = TRUE, list(
  posterior = list(
    chains = posterior::nchains(draws),
    iterations = posterior::niterations(draws),
    summary = data.frame(lapply(summary, as.vector))
  ),
  coda = list(
    chains = coda::nchain(chains),
    schedule = c(start(chains), end(chains), coda::thin(chains)),
    names = coda::varnames(chains),
    means = unname(colMeans(as.matrix(chains)))
  ),
  summary = read.csv("summary.csv", check.names = FALSE)
)))
