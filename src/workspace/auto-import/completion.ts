/** `Wid` completes to `Widget`, with the route to import it by. */
import type { Addition } from "../../analyzer/imports/add/add";
import { type Demand, readDemands } from "../../analyzer/imports/add/demands";
import { findClash } from "../../analyzer/imports/add/missing";
import type { Prefix } from "../../analyzer/imports/add/prefix";
import { identifier } from "../../analyzer/syntax/literals";
import type { Source } from "../../analyzer/syntax/source";
import type { Workspace } from "../workspace";
import { isOfferable, search } from "./candidates";
import { keyOf, Origin } from "./evidence";
import type { NameList } from "./name-list";
import type { NameTable } from "./name-table";
import { gatherProposals, type Haystack, haystackOf } from "./proposals";
import { type Candidate, rank } from "./rank";

export interface Completions {
  /** Best first. */
  offers: Addition[];
  /** Whether there may be others, so that the editor must ask again as the prefix grows. */
  isIncomplete: boolean;
}

type Offer = Addition & Candidate;

/** An answer's time goes to ranking each name, and planning each edit. */
const MAX_OFFERS = 20;
/** A name that is tried may turn out to be in scope, or out of reach. */
const MAX_TRIED = 100;

/** The names that start with a prefix and are not in scope, each with its routes in the order of :ZigAddImport. */
export async function findCompletions(
  source: Source,
  prefix: Prefix,
  workspace: Workspace,
  table: NameTable,
): Promise<Completions> {
  const { scope } = table;
  const std = workspace.zig && workspace.model.stdNames(workspace.zig.stdFolder);
  const whole = await scope.workspace.query(() => ({ ...haystackOf(source, scope), std }));
  const rankUnused = await scope.workspace.query(() => rankerOfUnused(whole, table));
  const names = matchingNames(prefix.text, [table.names, ...(std ? [std.names] : [])]);
  const [firsts, alternatives]: [Offer[], Offer[]] = [[], []];
  let tried = 0;
  for (const name of names) {
    if (firsts.length === MAX_OFFERS || tried === MAX_TRIED) break;
    tried++;
    if (identifier(name) !== name || findClash(source, name, prefix.token)) continue;
    const demands = readDemands(source, name);
    // Only the resolver can tell which candidate suits the uses that the file has already.
    const ranked =
      scope.file && demands.some(canTellApart)
        ? (await search(source, workspace, name, demands, { ...whole, files: table.filesWith(name) })).ranked
        : await scope.workspace.query(() => rankUnused(name));
    const [best, ...others] = ranked.filter(
      ({ origin, meaning }, index) =>
        origin <= Origin.Std && ranked.findIndex((one) => one.meaning === meaning) === index,
    );
    if (best) firsts.push({ ...best, name });
    for (const other of others) alternatives.push({ ...other, name });
  }

  // Each name's best route has a place before any other route does.
  const offers = [...firsts.sort((a, b) => b.weight - a.weight), ...alternatives];
  const isOtherCase = ({ name }: Addition): number => Number(!name.startsWith(prefix.text));
  const isIndexed = scope.project.isWhole && (!std || std.isDone);
  return {
    offers: offers
      .slice(0, MAX_OFFERS)
      .sort(
        (a, b) =>
          isOtherCase(a) - isOtherCase(b) ||
          a.origin - b.origin ||
          closeness(b.name, prefix.text) - closeness(a.name, prefix.text),
      )
      .map(({ name, route }) => ({ name, route })),
    isIncomplete: !isIndexed || tried < names.length || offers.length > MAX_OFFERS,
  };
}

/** In the order to try them, so that a name which is typed in full is never left out. */
function matchingNames(prefix: string, lists: NameList[]): string[] {
  const names = lists.flatMap((list) => list.startingWith(prefix));
  const asCloseAs = (level: number) =>
    names.filter((name) => closeness(name, prefix) === level).slice(0, MAX_TRIED + 1);
  return [...new Set([2, 1, 0].flatMap(asCloseAs))];
}

/** 2 for the prefix itself, 1 for a name that starts with it, and 0 for one that does so in another case. */
function closeness(name: string, prefix: string): number {
  return Number(name === prefix) + Number(name.startsWith(prefix));
}

function canTellApart({ members, arguments: count, isType, inValue }: Demand): boolean {
  return members.length > 0 || count !== undefined || !!isType || inValue !== undefined;
}

/** Makes what stands in for `search` for names of which the file asks nothing yet. Run both in queries. */
function rankerOfUnused(whole: Haystack, table: NameTable): (name: string) => Candidate[] {
  const circumstances = [whole.std?.isDone, ...whole.namespaces.keys()].join();
  const exported = whole.parents.map((route) => table.follow(route).exports);
  return (name) => {
    const key = `${name},${circumstances}`;
    const kept = table.rankings.get(key);
    if (kept) return kept;
    const parents = whole.parents.filter((_, index) => exported[index]?.has(name));
    const { proposals } = gatherProposals(name, [], { ...whole, files: table.filesWith(name), parents });
    const candidates = proposals.flatMap((proposal) => {
      const target = proposal.origin <= Origin.Std && table.follow(proposal.route);
      if (!target || !isOfferable(proposal, target)) return [];
      const meaning = target.definition ?? keyOf(proposal.route);
      return { ...proposal, met: 0, unmet: 0, isImpossible: false, meaning };
    });
    return table.rankings.set(key, rank(candidates));
  };
}
