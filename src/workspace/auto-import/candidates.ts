import { basename } from "node:path";
import { type Demand, readDemands } from "../../analyzer/imports/add/demands";
import type { Route } from "../../analyzer/imports/add/exports";
import { measureFit } from "../../analyzer/imports/add/fit";
import { findTarget, type Target } from "../../analyzer/imports/add/target";
import { decode } from "../../analyzer/syntax/bytes";
import type { Source } from "../../analyzer/syntax/source";
import type { Workspace } from "../workspace";
import { yieldToEventLoop } from "../yield";
import { isEvident } from "./certainty";
import { keyOf, Origin } from "./evidence";
import { importScopeOf } from "./import-scope";
import { gatherProposals, type Haystack, haystackOf, type Proposal } from "./proposals";
import { type Candidate, rank } from "./rank";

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
  let haystack: Haystack | undefined;
  return async (name) => {
    if (name === "std") return { routes: [{ path: name, chain: [] }], isClear: true, hasMisfit: false };
    if (!haystack) {
      const scope = await importScopeOf(source, workspace, limitMs);
      haystack = await workspace.query(() => haystackOf(source, scope));
    }
    const { scope } = haystack;
    // A module comes before anything in std, so it need not wait for that to be read.
    const isModule = scope.modules.includes(name) && scope.isGiven(name);
    const std = workspace.zig && !isModule ? workspace.model.stdNames(workspace.zig.stdFolder) : undefined;
    await std?.done;

    const demands = readDemands(source, name);
    const { ranked, dissent, hasMisfit } = await search(source, workspace, name, demands, {
      ...haystack,
      std,
    });
    const circumstances = { name, dissent, std, isUsed: demands.length > 0, isWhole: scope.project.isWhole };
    return {
      routes: ranked.slice(0, MAX_ROUTES).map(({ route }) => route),
      isClear: !mayMeanItself(source, name) && isEvident(ranked, circumstances),
      hasMisfit,
    };
  };
}

/** Gathers the proposals for a name, checks each with the resolver, and ranks those that pass. */
export async function search(
  source: Source,
  workspace: Workspace,
  name: string,
  demands: Demand[],
  haystack: Haystack,
): Promise<{ ranked: Candidate[]; dissent: number; hasMisfit: boolean }> {
  const members = [...new Set(demands.flatMap((demand) => demand.members.slice(0, 1)))];
  let { dissent, proposals } = await haystack.scope.workspace.query(() =>
    gatherProposals(name, members, haystack),
  );
  let hasMisfit = false;
  const candidates: Candidate[] = [];
  for (const proposal of proposals) {
    await yieldToEventLoop();
    const found = await workspace.query(() => examine(proposal, demands, source, workspace));
    if (typeof found === "object") candidates.push(found);
    else if (found === "misfit") hasMisfit ||= proposal.origin !== Origin.Renamed;
    // The siblings import the name from this very file, so it is probably meant to be defined here.
    else if (found === "circular" && proposal.origin === Origin.Sibling) dissent += proposal.weight;
  }
  return { ranked: rank(candidates), dissent, hasMisfit };
}

/** Whether a route may be offered, given what it leads to. */
export function isOfferable(
  proposal: Proposal,
  { definition, flaw }: { definition?: unknown; flaw?: Target["flaw"] },
): boolean {
  return (!flaw || (flaw === "broken" && mayDiffer(proposal))) && (!proposal.isGuess || !!definition);
}

/** Follows a route, and gives a candidate or why it must not be offered. */
function examine(
  proposal: Proposal,
  demands: Demand[],
  source: Source,
  workspace: Workspace,
): Candidate | "misfit" | "circular" | "unfound" {
  const target = findTarget(source, proposal.route, workspace);
  if (!isOfferable(proposal, target)) return target.flaw === "circular" ? "circular" : "unfound";
  const fit = measureFit(target.value, demands, source);
  if (fit.isImpossible || (fit.unmet > fit.met && !mayDiffer(proposal))) return "misfit";
  return { ...proposal, ...fit, meaning: target.definition ?? keyOf(proposal.route) };
}

/** Whether the project may see something else there than we do: it may be written for another Zig, or another build. */
function mayDiffer({ route, origin }: Proposal): boolean {
  return (route.path === "std" && origin === Origin.Sibling) || /^(builtin|root)$/.test(keyOf(route));
}

/** `Page` in a Page.zig that has fields is most likely a missing `const Page = @This();`. */
function mayMeanItself(source: Source, name: string): boolean {
  return (
    basename(source.path, ".zig") === decode(name) && source.members().some(({ kind }) => kind === "field")
  );
}
