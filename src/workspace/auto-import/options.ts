import { type Route, routeOf } from "../../analyzer/imports/add/exports";
import { topLevelImports } from "../../analyzer/imports/recognize";
import { decode } from "../../analyzer/syntax/bytes";
import { definitionsOf } from "./definitions";
import { habitsOf } from "./habits";
import { keyOf, type Lead, Origin } from "./lead";
import { loosely, splitName } from "./likeness";
import type { StdNames } from "./std-names";
import type { Surroundings } from "./surroundings";

/** All the evidence for one route. */
export interface Option {
  route: Route;
  /** The best of its leads'. */
  origin: number;
  /** The number of its leads from there, and their weight. */
  leads: number;
  weight: number;
  /** For a habit, the weight that the route would have without it. */
  backing: number;
  isGuess: boolean;
}

/** Weights, beside the 1 of a definition in the file's own folder. */
const MODULE = 30;
const ROOT_MODULE = 2;
const GUESS = 0.2;
/** For a member of something that the file imports already. */
const AT_HAND = 6;
const HABIT_AT_HAND = 3;
/** Of each origin, since each must be parsed. */
const MAX_OPTIONS = 40;

/**
 * What a name may stand for, likeliest first, before any look at what the routes lead to. `dissent` is the weight
 * of the files that mean something by it which no import could give.
 */
export function gatherOptions(
  name: string,
  members: string[],
  around: Surroundings,
  std: StdNames | undefined,
): { options: Option[]; dissent: number } {
  const namespaces = namespacesInUse(around);
  const leads = [
    ...habitsOf(name, around),
    ...modulesNamed(name, around),
    ...definitionsOf(name, members, around),
    ...(std ? inStd(name, std) : []),
    ...[...namespaces.values(), ...packagesOf(around)].map(
      ({ path, chain }): Lead => ({
        route: { path, chain: [...chain, name] },
        origin: path === "std" ? Origin.Std : Origin.Project,
        weight: GUESS,
        isGuess: true,
      }),
    ),
  ];

  let dissent = 0;
  const options = new Map<string, Option>();
  for (const { route, origin, weight, isGuess = false } of leads.sort((a, b) => a.origin - b.origin)) {
    if (!route) {
      dissent += weight;
      continue;
    }
    const option = options.get(keyOf(route)) ?? { route, origin, weight: 0, backing: 0, leads: 0, isGuess };
    options.set(keyOf(route), option);
    option.isGuess &&= isGuess;
    const isAtHand =
      route.chain.length > 0 && namespaces.has(keyOf({ ...route, chain: route.chain.slice(0, -1) }));
    if (origin === option.origin) {
      option.leads++;
      option.weight += weight * (isAtHand ? (origin === Origin.Habit ? HABIT_AT_HAND : AT_HAND) : 1);
    } else if (origin === Origin.Project) option.backing += weight;
  }
  const sorted = [...options.values()].sort((a, b) => b.weight - a.weight);
  const best = Object.values(Origin).flatMap((origin) =>
    sorted.filter((one) => one.origin === origin && !one.isGuess).slice(0, MAX_OPTIONS),
  );
  return { dissent, options: [...best, ...sorted.filter(({ isGuess }) => isGuess)] };
}

function modulesNamed(name: string, around: Surroundings): Lead[] {
  const weight = around.modules.includes(name) ? MODULE : name === "root" ? ROOT_MODULE : 0;
  const origin = around.isGiven(name) ? Origin.Project : Origin.OutOfReach;
  return weight > 0 ? [{ route: { path: name, chain: [] }, origin, weight }] : [];
}

/** The modules from outside the project, whose files are not indexed. */
function packagesOf(around: Surroundings): Route[] {
  const { modules, project, source, workspace } = around;
  return modules
    .filter((path) => path !== "std" && around.isGiven(path))
    .filter((path) => !project.files.has(workspace.locate(source.path, decode(path)) ?? ""))
    .map((path) => ({ path, chain: [] }));
}

/** Shallow names count most, and those that std's own files alias. `JsonValue` may be `json.Value`. */
function inStd(name: string, std: StdNames): Lead[] {
  const lead = (chain: string[], origin: number): Lead => ({
    route: { path: "std", chain },
    origin,
    weight: (1 + std.popularity(chain)) / 4 ** (chain.length - 1),
  });
  const renamed = splitName(name).flatMap(([outer, inner]) =>
    (std.chains.get(inner) ?? []).filter((chain) => loosely(chain.at(-2) ?? "") === loosely(outer)),
  );
  return [
    ...(std.chains.get(name) ?? []).map((chain) => lead(chain, Origin.Std)),
    ...renamed.map((chain) => lead(chain, Origin.Renamed)),
  ];
}

/** What the file has imported, and what it has taken its aliases from. Bare `std` says nothing. */
function namespacesInUse({ source }: Surroundings): Map<string, Route> {
  const routes = [...topLevelImports(source.tokens, source.members()).values()]
    .flatMap((declared) => routeOf(declared) ?? [])
    .flatMap((route) => [route, { ...route, chain: route.chain.slice(0, -1) }])
    .filter(({ path, chain }) => path !== "std" || chain.length > 0);
  return new Map(routes.map((route) => [keyOf(route), route]));
}
