/** Turns a lab's stored settings into a run's. They outlive edits of the model and the sampler. */
import { readCatalog } from "../engine/catalog.ts";
import type { Plan } from "../engine/fit.ts";
import type { EngineModel } from "../engine/model.ts";
import { checkKept, resolveSettings } from "../engine/settings.ts";
import type { Point, Settings } from "../engine/types.ts";
import { isRecord } from "./state.ts";

/** Leaves out the options that belong to other samplers. A misspelt one stays, to be refused. */
function forSampler(model: EngineModel, settings: Settings): Settings {
  const { samplers } = readCatalog(model.engine);
  const own = samplers.find(({ name }) => name === settings.sampler)?.options;
  if (!own) return { ...settings };
  const foreign = new Set<string>(samplers.flatMap(({ options }) => options));
  for (const option of own) foreign.delete(option);
  return Object.fromEntries(Object.entries(settings).filter(([name]) => !foreign.has(name)));
}

/** Leaves out what names parameters that the model no longer has, or no longer keeps positive. */
function forModel(model: EngineModel, settings: Settings): Settings {
  const names = new Set(model.description.parameters.flatMap(({ name, base }) => [name, base]));
  const known = (point: Point): Point =>
    Object.fromEntries(Object.entries(point).filter(([name]) => names.has(name)));
  const unlessEmpty = <T extends object>(value: T): T | undefined =>
    Object.keys(value).length > 0 ? value : undefined;

  const fitted = { ...settings };
  const { init, proposalSd, logScale, proposalCov } = settings;
  if (isRecord(init)) fitted.init = unlessEmpty(known(init as Point));
  if (Array.isArray(init) && init.length > 0 && init.every(isRecord)) {
    const { chains } = resolveSettings(model, { chains: settings.chains ?? init.length });
    fitted.init = Array.from({ length: chains }, (_, i) => known(init[i % init.length]));
  }
  if (isRecord(proposalSd)) fitted.proposalSd = unlessEmpty(known(proposalSd));
  if (Array.isArray(logScale)) {
    const positive = model.description.parameters.filter(({ lower }) => lower >= 0);
    const allowed = new Set(positive.flatMap(({ name, base }) => [name, base]));
    fitted.logScale = unlessEmpty(logScale.filter((name) => allowed.has(name)));
  }
  if (Array.isArray(proposalCov) && proposalCov.length !== model.parameters.length) {
    fitted.proposalCov = "hessian";
  }
  return fitted;
}

/** A lab keeps its warm-up draws too, since the traces show them. */
export function planLab(model: EngineModel, stored: Settings): Plan {
  const settings = resolveSettings(model, forModel(model, forSampler(model, stored)));
  const { quantities } = model;
  const warmupKept = Math.floor(settings.warmup / settings.thin);
  checkKept(settings.chains, warmupKept, quantities.length);
  return { settings, quantities, warmupKept };
}
