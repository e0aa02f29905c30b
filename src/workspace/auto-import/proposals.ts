import { declaredRoutes, type Route } from "../../analyzer/imports/add/exports";
import { decode } from "../../analyzer/syntax/bytes";
import type { Source } from "../../analyzer/syntax/source";
import { definitionsOf } from "./definitions";
import { type Evidence, type Files, keyOf, Origin } from "./evidence";
import type { ImportScope } from "./import-scope";
import { siblingImports } from "./sibling-imports";
import { normalizeName, splitName } from "./similar-names";
import type { StdNames } from "./std-names";

/** All the evidence for one route. */
export interface Proposal {
  route: Route;
  /** The best origin among its evidence. */
  origin: number;
  /** How many pieces of evidence have that origin, and their weight together. */
  evidenceCount: number;
  weight: number;
  /** For a route that siblings import, the weight that it also has as a definition. It breaks ties among them. */
  backing: number;
  isGuess: boolean;
}

/** Weights. A definition in the file's own folder weighs 1. */
const MODULE = 30;
const ROOT_MODULE = 2;
const GUESS = 0.2;
/** Factors for a member of something that the file imports already. */
const ALREADY_IMPORTED = 6;
const SIBLING_ALREADY_IMPORTED = 3;
/** For each origin, since following a route means parsing the files on it. */
const MAX_PROPOSALS = 40;

/** Where the evidence for a name is looked for. */
export interface Haystack {
  scope: ImportScope;
  files: Files;
  std?: StdNames;
  /** See `namespacesInUse`. */
  namespaces: Map<string, Route>;
  /** What to guess that the name is a member of: those namespaces, and the packages. */
  parents: Route[];
}

/** All of a file's project. Run it in a query. */
export function haystackOf(source: Source, scope: ImportScope): Haystack {
  const namespaces = namespacesInUse(source);
  const parents = [...namespaces.values(), ...packagesOf(scope)];
  return { scope, files: scope.project.files, namespaces, parents };
}

/**
 * What a name may stand for, likeliest first, before any look at what the routes lead to. `members` are those that
 * the file uses of it. `dissent` is the weight of the evidence against any import.
 */
export function gatherProposals(
  name: string,
  members: string[],
  { scope, files, std, namespaces, parents }: Haystack,
): { proposals: Proposal[]; dissent: number } {
  const all = [
    ...siblingImports(name, files, scope),
    ...modulesNamed(name, scope),
    ...definitionsOf(name, members, files, scope),
    ...(std ? inStd(name, std) : []),
    ...parents.map(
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
export function packagesOf(scope: ImportScope): Route[] {
  const { modules, project, file, workspace } = scope;
  return modules
    .filter((path) => path !== "std" && scope.isGiven(path))
    .filter((path) => !project.files.has(workspace.locate(file, decode(path)) ?? ""))
    .map((path) => ({ path, chain: [] }));
}

/** Short chains count most, and those that std's own files alias. `JsonValue` may also be `json.Value`. */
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

/** What a file has imported, and what it has taken aliases from, by `keyOf`. Not `std` itself: every file has that. */
function namespacesInUse(source: Source): Map<string, Route> {
  const routes = [...declaredRoutes(source.tokens, source.members()).values()]
    .flatMap((route) => [route, { ...route, chain: route.chain.slice(0, -1) }])
    .filter(({ path, chain }) => path !== "std" || chain.length > 0);
  return new Map(routes.map((route) => [keyOf(route), route]));
}
