// A search for peaks in progress: what it has found, and the ways in which it goes on.
#pragma once

#include "analysis/analysis.h"
#include "analysis/sweep.h"

enum { MOST_TRIES = 2000 };

// Roughly the nanoseconds to spend on the usual starts.
static const double BUDGET = 1.5e8;
// A peak with less than this share of the best one's mass isn't worth a chain.
static const double LEAST_SHARE = 0.002;

typedef struct {
  Peak peak;
  double log_mass; // by Laplace's approximation
  int found;       // by how many starts
} Finding;

typedef struct {
  Model *model;
  Target *target;
  Random random;
  const bool *spreads;
  Sweeper *sweeper; // NULL if every parameter is continuous
  bool coupled;
  bool branched;            // `target +=` adds a mixture
  bool rippled, unresolved; // a scan found a rugged axis; one too rugged to see all of
  double cost, brief_budget;
  LIST(Finding) findings;
} Surveyor;

// ---- surveyor.c

// A width that had to be guessed can be far too large, so a true peak gets the benefit of the
// doubt.
double finding_merit(const Surveyor *surveyor, const Finding *finding);
const Finding *best_finding(const Surveyor *surveyor);
bool surveyor_can_spend(const Surveyor *surveyor, double since, double budget);
// The best of a few tries. Varying how many keeps some starts bold and some careful.
bool surveyor_start(Surveyor *surveyor, int start, int *tried, State *chosen);
// In widths of the peak. `gap` is room for a point.
double peak_squared_distance(const Peak *peak, const double *z, double *gap);
// A hierarchical density rises without limit as a spread shrinks, where there is no mass at all. So
// some searches hold the spreads still, and the mass decides among them.
// Given a `rival`, it keeps only what is higher, or as sound a peak.
void surveyor_explore(Surveyor *surveyor, const State *start, bool hold_spreads, const Peak *rival);
// The spreads were held wherever their starts put them; this walks them to where the mass is.
void settle_spreads(Surveyor *surveyor, double most_evaluations);

// ---- other_peaks.c

// Of several far points, the likeliest sign of another peak is the one that has fallen least for
// its distance from this one. Every other start takes a point as it comes.
void try_far_starts(Surveyor *surveyor);
// Scans each axis through the best peak and climbs its humps, again while that finds a better one.
// True if no higher peak is likely to be left.
bool scan_axes(Surveyor *surveyor, Indices axes);
// From the best peak, and from the others in case there are several mixtures.
void try_branches(Surveyor *surveyor);
// Once there are two peaks, a sampler that moves between them would hide the lack of a third. So
// the search goes on until it has long found nothing new. False if it had to stop before that.
bool find_the_rest(Surveyor *surveyor);
