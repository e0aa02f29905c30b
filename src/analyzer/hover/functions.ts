import type { HoverOptions } from "../../options/options";
import { returnedType } from "../resolve/calls";
import { evaluate, evaluateType } from "../resolve/evaluate";
import type { Declaration } from "../resolve/model";
import type { Node } from "../syntax/node";
import { presentMembers } from "./containers";
import { listErrors } from "./errors";
import { Excerpt, type Line, plain } from "./excerpt";
import { extra } from "./extra";
import { argumentsIn } from "./instance";

/** A signature, with the errors that it can return or the members of the type that it makes. */
export function presentFunction(declaration: Declaration, options: HoverOptions, call?: Declaration): Line[] {
  const { node, frame } = declaration;
  const signature = node.member ? new Excerpt(node.source.tokens, options).head(node.member) : [];
  const given = argumentsIn(declaration);
  const lines = given.length > 0 ? [...signature, `// ${given.join(", ")}`] : signature;

  const result = node.child("type");
  if (result?.text !== "type") {
    const errors = extra(frame, () => {
      const type = evaluateType(errorsIn(result), frame);
      return listErrors(type.kind === "errorUnion" ? type.errors : type, signature, options.max_members);
    });
    return plain([...lines, ...(errors ?? [])]);
  }
  const members =
    extra(frame, () => call && presentMembers(evaluate(call.node, call.frame).denotes, [], options)) ??
    extra(frame, () => presentMembers(returnedType(node, frame), [], options));
  return [...plain(lines), ...(members ?? [])];
}

/** The part of a return type that may name errors. */
function errorsIn(result: Node | undefined): Node | undefined {
  return result?.type === "error_union_type" ? result.child("error") : result;
}
