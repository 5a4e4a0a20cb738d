// All that a sampler knows of a program.
#pragma once

typedef struct Program Program;

// Computes the outputs at graph->point, and returns the first value of the first.
double program_run(const Program *program);
// After a run, leaves the gradient of the first output in graph->gradient, by reverse mode.
void program_reverse(const Program *program);
