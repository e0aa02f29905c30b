import { type Route, routeOf } from "../../analyzer/imports/add/exports";
import { topLevelImports } from "../../analyzer/imports/recognize";
import { decode } from "../../analyzer/syntax/bytes";
import { definitionsOf } from "./definitions";
import { type Evidence, keyOf, Origin } from "./evidence";
import type { ImportScope } from "./import-scope";
import { siblingImports } from "./sibling-imports";
import { normalizeName, splitName } from "./similar-names";
import type { StdNames } from "./std-names";

/** All the evidence for one route. */
export interface Proposal {
  route: Route;
  /** The best of its leads'. */
  origin: number;
  /** The number of its leads from there, and their weight. */
  evidenceCount: number;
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
const ALREADY_IMPORTED = 6;
const SIBLING_ALREADY_IMPORTED = 3;
/** Of each origin, since each must be parsed. */
const MAX_PROPOSALS = 40;

/**
 * What a name may stand for, likeliest first, before any look at what the routes lead to. `dissent` is the weight
 * of the files that mean something by it which no import could give.
 */
export function gatherProposals(
  name: string,
  members: string[],
  scope: ImportScope,
  std: StdNames | undefined,
): { proposals: Proposal[]; dissent: number } {
  const namespaces = namespacesInUse(scope);
  const all = [
    ...siblingImports(name, scope),
    ...modulesNamed(name, scope),
    ...definitionsOf(name, members, scope),
    ...(std ? inStd(name, std) : []),
    ...[...namespaces.values(), ...packagesOf(scope)].map(
      ({ path, chain }): Evidence => ({
        route: { path, chain: [...chain, name] },
        origin: path === "std" ? Origin.Std : Origin.Project,
        weight: GUESS,
        isGuess: true,
      }),
    ),
  ];

  let dissent = 0;
  const proposals = new Map<string, Proposal>();
  for (const { route, origin, weight, isGuess = false } of all.sort((a, b) => a.origin - b.origin)) {
    if (!route) {
      dissent += weight;
      continue;
    }
    const proposal = proposals.get(keyOf(route)) ?? {
      route,
      origin,
      weight: 0,
      backing: 0,
      evidenceCount: 0,
      isGuess,
    };
    proposals.set(keyOf(route), proposal);
    proposal.isGuess &&= isGuess;
    const isParentImported =
      route.chain.length > 0 && namespaces.has(keyOf({ ...route, chain: route.chain.slice(0, -1) }));
    if (origin === proposal.origin) {
      proposal.evidenceCount++;
      proposal.weight +=
        weight *
        (isParentImported ? (origin === Origin.Sibling ? SIBLING_ALREADY_IMPORTED : ALREADY_IMPORTED) : 1);
    } else if (origin === Origin.Project) proposal.backing += weight;
  }
  const sorted = [...proposals.values()].sort((a, b) => b.weight - a.weight);
  const best = Object.values(Origin).flatMap((origin) =>
    sorted.filter((one) => one.origin === origin && !one.isGuess).slice(0, MAX_PROPOSALS),
  );
  return { dissent, proposals: [...best, ...sorted.filter(({ isGuess }) => isGuess)] };
}

function modulesNamed(name: string, scope: ImportScope): Evidence[] {
  const weight = scope.modules.includes(name) ? MODULE : name === "root" ? ROOT_MODULE : 0;
  const origin = scope.isGiven(name) ? Origin.Project : Origin.OutOfReach;
  return weight > 0 ? [{ route: { path: name, chain: [] }, origin, weight }] : [];
}

/** The modules from outside the project, whose files are not indexed. */
function packagesOf(scope: ImportScope): Route[] {
  const { modules, project, source, workspace } = scope;
  return modules
    .filter((path) => path !== "std" && scope.isGiven(path))
    .filter((path) => !project.files.has(workspace.locate(source.path, decode(path)) ?? ""))
    .map((path) => ({ path, chain: [] }));
}

/** Shallow names count most, and those that std's own files alias. `JsonValue` may be `json.Value`. */
function inStd(name: string, std: StdNames): Evidence[] {
  const evidence = (chain: string[], origin: number): Evidence => ({
    route: { path: "std", chain },
    origin,
    weight: (1 + std.popularity(chain)) / 4 ** (chain.length - 1),
  });
  const renamed = splitName(name).flatMap(([outer, inner]) =>
    (std.chains.get(inner) ?? []).filter(
      (chain) => normalizeName(chain.at(-2) ?? "") === normalizeName(outer),
    ),
  );
  return [
    ...(std.chains.get(name) ?? []).map((chain) => evidence(chain, Origin.Std)),
    ...renamed.map((chain) => evidence(chain, Origin.Renamed)),
  ];
}

/** What the file has imported, and what it has taken its aliases from. Bare `std` says nothing. */
function namespacesInUse({ source }: ImportScope): Map<string, Route> {
  const routes = [...topLevelImports(source.tokens, source.members()).values()]
    .flatMap((declared) => routeOf(declared) ?? [])
    .flatMap((route) => [route, { ...route, chain: route.chain.slice(0, -1) }])
    .filter(({ path, chain }) => path !== "std" || chain.length > 0);
  return new Map(routes.map((route) => [keyOf(route), route]));
}
