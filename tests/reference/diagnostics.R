# Writes diagnostics.json: stored chains, and what the packages posterior and coda say of them.
# Run from the repository's root: Rscript tests/reference/diagnostics.R
suppressPackageStartupMessages({
  library(coda)
  library(jsonlite)
})
set.seed(20)

# Draws are stored as whole multiples of 1 / unit, so that R and JavaScript read the same doubles.
unit <- 2^14
stored <- function(x) round(x * unit) / unit

autoregression <- function(n, rho) {
  as.numeric(stats::filter(rnorm(n, sd = sqrt(1 - rho^2)), rho, "recursive", init = rnorm(1)))
}
metropolis <- function(n, proposal_sd, log_density = function(x) -x^2 / 2) {
  x <- rep(1, n)
  for (i in 2:n) {
    proposal <- rnorm(1, x[i - 1], proposal_sd)
    accepted <- log(runif(1)) < log_density(proposal) - log_density(x[i - 1])
    x[i] <- if (accepted) proposal else x[i - 1]
  }
  x
}
chains <- function(count, make) stored(matrix(sapply(seq_len(count), make), ncol = count))

cases <- list(
  "independent draws" = chains(4, function(i) rnorm(250)),
  "autocorrelated draws" = chains(4, function(i) autoregression(600, 0.9)),
  "antithetic draws" = chains(2, function(i) autoregression(300, -0.8)),
  "ties from rejections" = chains(4, function(i) metropolis(500, 12)),
  "an odd length with ties" = chains(3, function(i) metropolis(333, 3)),
  "a single chain" = chains(1, function(i) metropolis(1001, 1)),
  "a slow walk" = chains(1, function(i) autoregression(4200, 0.995)),
  "separate modes" = chains(4, function(i) autoregression(300, 0.3) + 20 * (i > 2)),
  "unequal spreads" = chains(5, function(i) rnorm(120, sd = i^2)),
  "heavy tails" = chains(4, function(i) rcauchy(251)),
  "a skewed target" = chains(2, function(i) metropolis(400, 2, function(x) dexp(x, log = TRUE))),
  "a trend" = chains(2, function(i) rnorm(200) + seq(0, 3, length.out = 200)),
  "counts" = chains(4, function(i) rpois(150, 3)),
  "an indicator" = chains(4, function(i) as.numeric(autoregression(150, 0.5) > 0.6)),
  "sixteen chains" = chains(16, function(i) autoregression(50, 0.5)),
  "4 draws" = chains(4, function(i) rnorm(4)),
  "7 draws" = chains(2, function(i) rnorm(7)),
  "12 draws" = chains(4, function(i) autoregression(12, 0.7)),
  "21 draws" = chains(3, function(i) autoregression(21, 0.7))
)

as_coda <- function(x) mcmc.list(lapply(seq_len(ncol(x)), function(i) mcmc(x[, i])))
gelman <- function(draws) gelman.diag(draws, autoburnin = FALSE)

describe <- function(x) {
  classic <- summary(as_coda(x))
  points <- unname(classic$quantiles)
  interval <- HPDinterval(mcmc(c(x)))
  list(
    chains = t(x * unit),
    summary = list(
      mean = mean(x), sd = sd(x),
      q025 = points[1], q25 = points[2], q50 = points[3], q75 = points[4], q975 = points[5],
      mcse = posterior::mcse_mean(x), essBulk = posterior::ess_bulk(x),
      essTail = posterior::ess_tail(x), rhat = posterior::rhat(x)
    ),
    classic = list(
      naiveSe = classic$statistics[["Naive SE"]],
      timeSeriesSe = classic$statistics[["Time-series SE"]],
      hpdLower = interval[1], hpdUpper = interval[2]
    ),
    autocorrelation = c(autocorr(mcmc(x[, 1]), lags = 0:min(50, nrow(x) - 1))),
    gelmanRubin = if (ncol(x) > 1) c(gelman(as_coda(x))$psrf)
  )
}

# Three related quantities, whose chains differ along a direction that no one of them shows well.
a <- chains(4, function(i) metropolis(200, 2))
b <- stored(a + chains(4, function(i) rnorm(200, 0.1 * i, 0.2)))
quantities <- list(a, b, stored(exp(-a) + chains(4, function(i) rnorm(200))))
joint <- gelman(mcmc.list(lapply(1:4, function(i) mcmc(sapply(quantities, function(x) x[, i])))))

reference <- list(
  versions = sapply(c("coda", "posterior"), function(name) format(packageVersion(name)), simplify = FALSE),
  unit = unit,
  cases = suppressWarnings(lapply(cases, describe)),
  joint = list(
    quantities = lapply(quantities, function(x) t(x * unit)),
    factors = unname(joint$psrf),
    multivariate = joint$mpsrf,
    spearman = cor(sapply(quantities, c), method = "spearman")
  )
)
write_json(reference, "tests/reference/diagnostics.json",
  auto_unbox = TRUE, digits = NA, na = "null", null = "null"
)
