# Smallest bulk ESS a second of JAGS and Stan on the gradient and body-fat models, on one core.
# Warm-up is timed; compiling and summarising are not. Prints "model program rate" lines.
CHAINS <- 4
WARMUP <- 1000
DRAWS <- 10000

smallest_ess <- function(draws) min(apply(draws, 3, posterior::ess_bulk))

run_jags <- function(code, data, names) {
  rjags::load.module("glm", quiet = TRUE)
  inits <- lapply(seq_len(CHAINS), function(i) list(.RNG.name = "base::Mersenne-Twister", .RNG.seed = i))
  model <- rjags::jags.model(textConnection(code), data, inits, CHAINS, n.adapt = 0, quiet = TRUE)
  seconds <- system.time({
    rjags::adapt(model, WARMUP, end.adaptation = TRUE, progress.bar = "none")
    draws <- rjags::coda.samples(model, names, DRAWS, progress.bar = "none")
  })[["elapsed"]]
  smallest_ess(aperm(simplify2array(draws), c(1, 3, 2))) / seconds
}

run_stan <- function(code, data, names, draws, metric) {
  source("tests/external/rstan.R")
  fit <- suppressWarnings(rstan::sampling(
    compile_stan(code, "-O3"), data, chains = CHAINS, warmup = WARMUP, iter = WARMUP + draws,
    seed = 1, refresh = 0, control = list(metric = metric)
  ))
  smallest_ess(as.array(fit, pars = names)) / sum(rstan::get_elapsed_time(fit))
}

curve <- read.csv("tests/reference/data/gradient.csv")
curve <- list(n = nrow(curve), x = curve$latitude, y = curve$temperature)
fat <- read.csv("tests/reference/data/bodyfat-simulated.csv")
fat <- list(n = nrow(fat), k = ncol(fat), x = cbind(1, as.matrix(fat[-1])), y = fat$bodyfat)
parameters <- c("A", "K", "M", "Q", "v")

if (requireNamespace("rjags", quietly = TRUE)) {
  cat("gradient JAGS", run_jags("model {
    for (i in 1:n) { y[i] ~ dnorm(A + max(K - A, 0) / (1 + exp(Q * (x[i] - M))), tau) }
    A ~ dunif(-4, 40); K ~ dunif(-4, 40); M ~ dnorm(45, 0.01); Q ~ dlnorm(-2, 1)
    tau ~ dgamma(3, 0.1); v <- 1 / tau
  }", curve, parameters), "\n")
  cat("bodyfat JAGS", run_jags("model {
    for (i in 1:n) { y[i] ~ dnorm(inprod(x[i, ], b), tau) }
    for (j in 1:k) { b[j] ~ dnorm(0, 1e-6) }
    tau ~ dgamma(1e-3, 1e-3); v <- 1 / tau
  }", fat, c("b", "v")), "\n")
}

if (requireNamespace("rstan", quietly = TRUE)) {
  cat("gradient Stan", run_stan("
    data { int n; vector[n] x; vector[n] y; }
    parameters {
      real<lower=-4, upper=40> A; real<lower=-4, upper=40> K; real M; real<lower=0> Q; real<lower=0> v;
    }
    model {
      M ~ normal(45, 10); Q ~ lognormal(-2, 1); v ~ inv_gamma(3, 0.1);
      y ~ normal(A + fmax(K - A, 0) * inv_logit(Q * (M - x)), sqrt(v));
    }", curve, parameters, DRAWS, "diag_e"), "\n")
  cat("bodyfat Stan", run_stan("
    data { int n; int k; matrix[n, k] x; vector[n] y; }
    parameters { vector[k] b; real<lower=1e-6, upper=40> v; }
    model { b ~ normal(0, 1000); y ~ normal_id_glm(x, 0, b, sqrt(v)); }
  ", fat, c("b", "v"), DRAWS, "dense_e"), "\n")
}
