import { ownTarget } from "../../resolve/builtins/target";
import { describeType } from "../../resolve/display/describe";
import { evaluate } from "../../resolve/evaluate";
import type { Frame } from "../../resolve/model";
import { isKeyword, isPrimitiveValue } from "../../syntax/literals";
import type { Node } from "../../syntax/node";
import { Kind } from "../../syntax/scan";
import type { Tokens } from "../../syntax/tokens";
import { extra } from "../extra";
import { BUILTINS } from "./builtins";
import { KEYWORD_LINES } from "./keywords";
import { describePrimitive } from "./primitives";

/** What there is to say about a word of the language itself. */
export interface Explanation {
  about: string;
  code: string[];
}

const MAX_SIGNATURE = 80;

/** For a builtin function, a primitive or a keyword. `node` is the innermost one that holds the token. */
export function explain(token: number, node: Node, frame: Frame): Explanation | undefined {
  const { tokens } = node.source;
  const word = tokens.slice(token);
  if (tokens.kind(token) === Kind.Builtin) return explainBuiltin(word, node, frame);
  // Fields may be named like primitives.
  if (tokens.kind(token - 1) === Kind.Dot) return undefined;

  const primitive = describePrimitive(word, ownTarget(frame.run));
  if (primitive?.isByTarget) frame.run.restsOnTarget = true;
  if (primitive)
    return { about: primitive.about, code: [primitive.extent ? `${word} // ${primitive.extent}` : word] };
  const about = KEYWORD_LINES.get(word);
  return about && isReserved(tokens, token) ? { about, code: [word] } : undefined;
}

function explainBuiltin(name: string, node: Node, frame: Frame): Explanation | undefined {
  const builtin = BUILTINS.get(name);
  if (!builtin) return undefined;
  const { about, signature } = builtin;
  const call = node.parent?.type === "builtin_function" ? node.parent : undefined;
  const note = extra(frame, () => {
    const { type, denotes } = evaluate(call, frame);
    const result = describeType(denotes ?? type);
    const isNews = result && !signature.endsWith(`) ${result}`) && result !== call?.text;
    return isNews ? [`// ${denotes ? "=" : "returns"} ${result}`] : undefined;
  });
  return { about, code: [...wrap(signature), ...(note ?? [])] };
}

/** A long signature gets a line for each parameter. */
function wrap(signature: string): string[] {
  const [, name, parameters, result] = /^(@\w+)\(((?:[^()]|\([^()]*\))*)\) (.*)$/.exec(signature) ?? [];
  if (signature.length <= MAX_SIGNATURE || !parameters) return [signature];
  return [`${name}(`, ...parameters.split(/, (?![^(]*\))/).map((one) => `    ${one},`), `) ${result}`];
}

/** Words that later versions gave back are keywords only where no name could stand. */
function isReserved(tokens: Tokens, token: number): boolean {
  const word = tokens.slice(token);
  const next = tokens.kind(token + 1);
  const hasOperand =
    next === Kind.Builtin ||
    (next === Kind.Word && !/^(and|or|orelse|catch|else)$/.test(tokens.slice(token + 1)));
  return isKeyword(word) || isPrimitiveValue(word) || hasOperand;
}
