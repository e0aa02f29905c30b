import { enclosingContainer, isGeneric, nameOf, parametersOf, runsAtComptime } from "../resolve/scope";
import { applyEdits, around } from "../syntax/edits";
import { closest, type Node } from "../syntax/node";
import type { Appendix } from "./appendix";
import { pathTo } from "./containers";
import { INLINED, isInline } from "./locals";
import { GENERIC, Unstatable } from "./unstatable";

/** The compile error that follows a probe, so that the rest of the function, which may not compile, is skipped. */
export const STOP = "zigtidy has its answer";

/**
 * The file's text with statements put where a local or a capture comes into scope, in a function that the
 * appendix has the compiler analyse. That is slower than restating, and needs the code above to compile.
 */
export function insertAfter(local: Node, statements: string, appendix: Appendix): string {
  const { tokens } = local.source;
  const owner = closest(local, ({ member }) => member !== undefined);
  if (!owner || runsAtComptime(local)) throw new Unstatable("it is local to comptime code");
  const container = pathTo(enclosingContainer(owner), ({ parent }) => (parent ? undefined : appendix.file));
  if (!container || parametersOf(owner).some(isGeneric)) throw new Unstatable(GENERIC);
  const inlined = closest(
    local,
    (outer) => outer === owner || (/^(for_|while_|switch_case)/.test(outer.type) && isInline(outer)),
  );
  if (inlined !== owner) throw new Unstatable(INLINED);

  const text = insert(local, `${statements} if (true) @compileError("${STOP}");`);
  const body = owner.member?.kind === "test" ? owner.member.body : undefined;
  const name = body === undefined ? nameOf(owner)?.text : appendix.newName();
  appendix.run(`_ = &${container}.${name};`);
  if (body === undefined) return text;
  return `${text.slice(0, tokens.start(owner.first))}fn ${name}() anyerror!void ${text.slice(tokens.start(body))}`;
}

function insert(local: Node, statements: string): string {
  const { tokens } = local.source;
  const { text } = tokens;
  const after = (token: number): string =>
    `${text.slice(0, tokens.end(token))} ${statements}${text.slice(tokens.end(token))}`;
  const { parent } = local;
  if (local.type === "variable_declaration") {
    const { last } = parent?.type === "destructuring" ? parent : local;
    return after(tokens.is(last, ";") ? last : last + 1);
  }

  const body = parent?.type === "payload" ? bodyAfter(parent) : undefined;
  if (!body) throw new Unstatable("it has no body");
  if (tokens.is(body.first, "{")) return after(body.first);
  if (tokens.is(body.first + 1, ":") && tokens.is(body.first + 2, "{")) return after(body.first + 2);
  if (parent?.parent?.type === "else_clause") {
    const last = body.last + Number(tokens.is(body.last + 1, ";"));
    return applyEdits(text, around(tokens, body.first, last, `{ ${statements} `, " }"));
  }
  // In parentheses, the block stands where an expression did, whatever follows.
  const [open, close] = body.type === "assignment_expression" ? ["", ""] : ["(", ")"];
  const last = body.last - Number(tokens.is(body.last, ";"));
  return applyEdits(text, around(tokens, body.first, last, `({ ${statements} ${open}`, `${close}; })`));
}

/** Past a `while`'s `: (…)`. */
function bodyAfter(payload: Node): Node | undefined {
  const { tokens } = payload.source;
  const last = tokens.is(payload.last + 1, ":") ? tokens.partner(payload.last + 2) : payload.last;
  return payload.parent?.children.find(({ first }) => first > last);
}
