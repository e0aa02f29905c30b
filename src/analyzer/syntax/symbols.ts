import { KEYWORDS } from "./literals";
import { Kind } from "./scan";
import type { Tokens } from "./tokens";

export const BINARY = new Set(
  "or and orelse catch == != < > <= >= & ^ | << >> <<| + - ++ +% -% +| -| || * / % ** *% *|".split(" "),
);
export const ASSIGNMENT = new Set(
  "= *= *%= *|= /= %= += +%= +|= -= -%= -|= <<= <<|= >>= &= ^= |=".split(" "),
);
const OTHERS = "( ) [ ] { } , : ; . .. ... .* .? => -> ! ? ~".split(" ");

/** By first character, the longest first. Each is made a property name once, so that comparing them is quick. */
const SPELLINGS = Array.from({ length: 256 }, (): string[] => []);
const all = Object.keys(
  Object.fromEntries([...KEYWORDS, ...BINARY, ...ASSIGNMENT, ...OTHERS].map((one) => [one, 0])),
);
for (const spelling of all.sort((a, b) => b.length - a.length))
  SPELLINGS[spelling.charCodeAt(0)]?.push(spelling);

/** The keyword or operator that starts at a token, or else its class in angle brackets. An operator may span tokens. */
export function symbolAt(tokens: Tokens, token: number): string {
  const kind = tokens.kind(token);
  switch (kind) {
    case Kind.None:
      return "<end>";
    case Kind.Builtin:
      return "<builtin>";
    case Kind.String:
      return "<string>";
    case Kind.TextLine:
      return "<line>";
    case Kind.Number:
    case Kind.Character:
      return "<number>";
    case Kind.Invalid:
      return "<invalid>";
  }
  const { text } = tokens;
  const start = tokens.start(token);
  const length = kind === Kind.Word ? tokens.end(token) - start : 0;
  for (const spelling of SPELLINGS[text.charCodeAt(start)] ?? []) {
    if (length > 0 && spelling.length !== length) continue;
    let at = 1;
    while (at < spelling.length && spelling.charCodeAt(at) === text.charCodeAt(start + at)) at++;
    if (at === spelling.length) return spelling;
  }
  return kind === Kind.Word ? "<name>" : "<invalid>";
}
