// Autocovariances of centred chains, with the divisor `length` and averaged over the chains.
#pragma once

// Given out[0] to out[known - 1], goes on to at least `wanted` lags, and returns how many are now
// known: at most `length`, which `out` has room for. Returns 0 when memory runs out.
int extend_autocovariances(const double *centred, int chains, int length, int known, int wanted,
                           double *out);
