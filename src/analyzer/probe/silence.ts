import { type Edit, replacing } from "../syntax/edits";
import { opensType } from "../syntax/members";
import { Kind } from "../syntax/scan";
import type { Tokens } from "../syntax/tokens";

/** For a complaint about a name's use, an edit that ends it and changes no meaning. */
export function silence(tokens: Tokens, name: number, message: string): Edit[] | undefined {
  const useAfter = (token: number | undefined): Edit[] | undefined =>
    token === undefined
      ? undefined
      : [{ start: tokens.end(token), end: tokens.end(token), text: ` _ = &${tokens.slice(name)};` }];
  if (/^(unused local |local variable is never mutated)/.test(message))
    return useAfter(next(tokens, name, (token) => tokens.kind(token) === Kind.Semicolon));
  if (message.startsWith("pointless discard"))
    return [replacing(tokens, name, name, `&${tokens.slice(name)}`)];
  if (message === "unused function parameter") {
    const closer = next(tokens, name, (token) => tokens.kind(token) === Kind.CloseParen) ?? tokens.count;
    return useAfter(
      next(tokens, closer, (token) => tokens.kind(token) === Kind.OpenBrace && !opensType(tokens, token)),
    );
  }
  if (!/^unused .*capture/.test(message)) return undefined;
  const bar = next(tokens, name, (token) => tokens.is(token, "|")) ?? name;
  if (tokens.kind(bar + 1) === Kind.OpenBrace) return useAfter(bar + 1);
  return [replacing(tokens, name - Number(tokens.is(name - 1, "*")), name, "_")];
}

/** The first token to pass a test, from one on, without looking into brackets. */
function next(tokens: Tokens, from: number, test: (token: number) => boolean): number | undefined {
  for (let token = from; token < tokens.count; token = tokens.after(token)) if (test(token)) return token;
  return undefined;
}
