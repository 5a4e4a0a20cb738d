// Tells Emscripten that the host supplies this import, so that any other missing symbol is an error.
mergeInto(LibraryManager.library, { mcmc_out_of_memory: () => {} });
