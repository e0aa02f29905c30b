import { Origin } from "./evidence";
import { type Candidate, isAlly } from "./rank";
import type { StdNames } from "./std-names";

export interface Circumstances {
  name: string;
  /** Whether the file uses the name yet. */
  isUsed: boolean;
  /** The weight of the evidence against any import, such as siblings that define the name for themselves. */
  dissent: number;
  /** Whether all of the project was searched. */
  isWhole: boolean;
  std: StdNames | undefined;
}

/** By what factor the first must outweigh the rest: among siblings' imports, and among other evidence. */
const SIBLING_MARGIN = 4;
const MARGIN = 2;

/** Whether the first of the ranked candidates may be added without asking. */
export function isEvident(ranked: Candidate[], circumstances: Circumstances): boolean {
  const [first] = ranked;
  if (!first || first.origin > Origin.Std || first.unmet > first.met) return false;
  const allies = ranked.filter((one) => isAlly(one, first));
  const others = ranked.filter(({ meaning }) => meaning !== first.meaning);
  const test = first.origin === Origin.Sibling ? isProjectConvention : isOnlyMatch;
  return test(first, allies, others, circumstances);
}

/** Whether the siblings agree on it. `allies` lead to the same declaration, and `others` do not. */
function isProjectConvention(
  first: Candidate,
  allies: Candidate[],
  others: Candidate[],
  { name, dissent }: Circumstances,
): boolean {
  const rivals = others.filter(({ met, origin }) => origin <= Origin.Std && met >= first.met);
  const { path, chain } = first.route;
  // A single `const Map = std.AutoHashMap;` in a sibling is no convention.
  const isNickname = (chain.at(-1) ?? path.replace(/.*\/|\.zig$/g, "")) !== name;
  if (isNickname && allies.length === 1 && first.evidenceCount === 1 && rivals.length > 0) return false;
  const against =
    SIBLING_MARGIN * (dissent + weigh(others, Origin.Sibling)) + weigh(rivals, Origin.Project) / MARGIN;
  return weigh(allies, Origin.Sibling) >= against;
}

/** Whether a name that no sibling imports has one plausible definition. */
function isOnlyMatch(
  first: Candidate,
  allies: Candidate[],
  others: Candidate[],
  { name, isUsed, dissent, isWhole, std }: Circumstances,
): boolean {
  const { path, chain } = first.route;
  const support = weigh(allies, first.origin);
  if (!isWhole || first.unmet > 0 || SIBLING_MARGIN * dissent > support) return false;
  if (others.some(({ origin, met }) => origin <= Origin.Std && met > first.met)) return false;

  // A bare `count` is more likely a mistyped local, and `flush()` a function that is yet to be written.
  const isModule = chain.length === 0 && path === name;
  if (isUsed && first.met === 0 && !/^[A-Z]/.test(name) && !isModule) return false;
  // Some declaration deep in std has nearly any name. Take one only if the name reads like a type's.
  const isObscure = first.origin === Origin.Std && chain.length > 1 && !std?.popularity(chain);
  const isLikelyType =
    /^[A-Z].*[a-z]/.test(name) &&
    (!isUsed || (chain.length === 2 && /[a-z][A-Z]/.test(name)) || first.met > 1);
  if (isObscure && !isLikelyType) return false;

  const fromStd = others.filter(({ met }) => isUsed && met === first.met && chain.length > 0);
  return support >= MARGIN * Math.max(weigh(others, first.origin), weigh(fromStd, Origin.Std));
}

function weigh(candidates: Candidate[], origin: number): number {
  return candidates.reduce((sum, one) => sum + (one.origin === origin ? one.weight : 0), 0);
}
