import { basename } from "node:path";
import { type Demand, readDemands } from "../../analyzer/imports/add/demands";
import type { Route } from "../../analyzer/imports/add/exports";
import { measureFit } from "../../analyzer/imports/add/fit";
import { findTarget } from "../../analyzer/imports/add/target";
import { decode } from "../../analyzer/syntax/bytes";
import type { Source } from "../../analyzer/syntax/source";
import type { Workspace } from "../workspace";
import { yieldToEventLoop } from "../yield";
import { isEvident } from "./certainty";
import { keyOf, Origin } from "./evidence";
import { type ImportScope, importScopeOf } from "./import-scope";
import { gatherProposals, type Proposal } from "./proposals";
import { type Candidate, rank } from "./rank";
import type { StdNames } from "./std-names";

export interface Candidates {
  /** Best first. */
  routes: Route[];
  /** Whether the first may be added without asking. */
  isClear: boolean;
  /** Whether something of that name was passed over because it cannot do what the file does with it. */
  hasMisfit: boolean;
}

const SEARCH_MS = 5000;
const MAX_ROUTES = 30;

/** The ways to declare a name in a file. Names hold a byte per character. */
export function findCandidates(source: Source, name: string, workspace: Workspace): Promise<Candidates> {
  return makeSearch(source, workspace)(name);
}

/** The same for any number of names. The project is read once, for at most `limitMs`. */
export function makeSearch(
  source: Source,
  workspace: Workspace,
  limitMs = SEARCH_MS,
): (name: string) => Promise<Candidates> {
  let scope: ImportScope | undefined;
  return async (name) => {
    if (name === "std") return { routes: [{ path: name, chain: [] }], isClear: true, hasMisfit: false };
    scope ??= await importScopeOf(source, workspace, limitMs);
    // A module comes before anything in std, so it need not wait for that to be read.
    const isModule = scope.modules.includes(name) && scope.isGiven(name);
    return search(
      name,
      scope,
      workspace.zig && !isModule ? workspace.model.stdNames(workspace.zig.stdFolder) : undefined,
    );
  };
}

async function search(name: string, scope: ImportScope, std: StdNames | undefined): Promise<Candidates> {
  const { source, project, workspace } = scope;
  await std?.done;
  const demands = readDemands(source, name);
  const members = [...new Set(demands.flatMap((demand) => demand.members.slice(0, 1)))];

  let { dissent, proposals } = await workspace.query(() => gatherProposals(name, members, scope, std));
  let hasMisfit = false;
  const candidates: Candidate[] = [];
  for (const proposal of proposals) {
    await yieldToEventLoop();
    const found = await workspace.query(() => examine(proposal, demands, scope));
    if (typeof found === "object") candidates.push(found);
    else if (found === "misfit") hasMisfit ||= proposal.origin !== Origin.Renamed;
    // The others take the name from this very file, or mean this file by it.
    else if (found === "circular" && proposal.origin === Origin.Sibling) dissent += proposal.weight;
  }
  const ranked = rank(candidates);
  return {
    routes: ranked.slice(0, MAX_ROUTES).map(({ route }) => route),
    isClear:
      !mayMeanItself(source, name) &&
      isEvident(ranked, { name, dissent, std, isUsed: demands.length > 0, isWhole: project.isWhole }),
    hasMisfit,
  };
}

/** Follows a route, and gives why it must not be offered, if it must not. */
function examine(
  proposal: Proposal,
  demands: Demand[],
  { source, workspace }: ImportScope,
): Candidate | "misfit" | "circular" | "unfound" {
  const { route, origin, isGuess } = proposal;
  const { value, definition, flaw } = findTarget(source, route, workspace);
  // The project may be written for another version of Zig than the one at hand.
  const mayDiffer =
    (route.path === "std" && origin === Origin.Sibling) || /^(builtin|root)$/.test(keyOf(route));
  if (flaw === "circular") return flaw;
  if (flaw === "method" || (flaw === "broken" && !mayDiffer) || (isGuess && !definition)) return "unfound";
  const fit = measureFit(value, demands, source);
  if (fit.isImpossible || (fit.unmet > fit.met && !mayDiffer)) return "misfit";
  return { ...proposal, ...fit, meaning: definition ?? keyOf(route) };
}

/** `Page` in a Page.zig that has fields is most likely a missing `const Page = @This();`. */
function mayMeanItself(source: Source, name: string): boolean {
  return (
    basename(source.path, ".zig") === decode(name) && source.members().some(({ kind }) => kind === "field")
  );
}
