/**
 * What `#embedded/worker` stands for inside dist/mcmc-lab.js: the script is its own worker. The page
 * needs all of a worker's code anyway, for where workers are forbidden, and a second copy would add
 * a tenth to the download.
 */
declare function mcmcLabScript(): void;

// The elements' classes are declared in a worker too, though never used, and need a base.
export default `class HTMLElement{};(${mcmcLabScript})()`;
