import { Kind } from "../syntax/scan";
import type { Tokens } from "../syntax/tokens";
import { type Import, recognizeImports } from "./recognize";

interface Scope {
  outer?: Scope;
  /** The `const` tokens directly in it. */
  keywords: number[];
  names?: Map<string, Import>;
}

/** The runs of imports and aliases in the file and in every block and container of it. */
export function findRuns(tokens: Tokens, embeds: boolean): Import[][] {
  const runs: Import[][] = [];
  for (const scope of findScopes(tokens)) {
    const outer = (name: string): Import | undefined => {
      let at = scope.outer;
      while (at && !at.names?.has(name)) at = at.outer;
      return at?.names?.get(name);
    };
    const imports = recognizeImports(tokens, scope.keywords, { embeds, outer });
    let previous: Import | undefined;
    for (const found of imports.values()) {
      scope.names ??= new Map();
      scope.names.set(found.name, found);
      if (previous?.last === firstToken(found) - 1) runs.at(-1)?.push(found);
      else runs.push([found]);
      previous = found;
    }
  }
  return runs;
}

export function firstToken({ keyword, isPub }: Import): number {
  return keyword - Number(isPub);
}

/** Those that declare constants, each after the ones around it. */
function findScopes(tokens: Tokens): Scope[] {
  let scope: Scope = { keywords: [] };
  let end = tokens.count;
  const scopes = [scope];
  const ends: number[] = [];
  for (let token = 0; token < tokens.count; token++) {
    while (token > end && scope.outer) {
      scope = scope.outer;
      end = ends.pop() ?? tokens.count;
    }
    const kind = tokens.kind(token);
    if (kind === Kind.OpenBrace) {
      scope = { outer: scope, keywords: [] };
      scopes.push(scope);
      ends.push(end);
      end = tokens.partner(token);
    } else if (kind === Kind.Word && tokens.is(token, "const")) {
      scope.keywords.push(token);
    }
  }
  return scopes.filter(({ keywords }) => keywords.length > 0);
}
