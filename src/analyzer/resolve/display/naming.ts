import { closest, isContainer, type Node } from "../../syntax/node";
import { aliasAt, exportsOf, importOf, standardPath } from "../aliases";
import { typedefOf } from "../c-import";
import { evaluateType } from "../evaluate";
import type { Container, Declaration, Frame, Name, Type } from "../model";
import { aside, step } from "../run";
import { lookUp, nameOf } from "../scope";
import { joined, spell, spellExpression } from "./describe";

type Named = Extract<Type, { names?: Name[] }>;

/** Finds words for types and constants that mean them at the run's place. */
export class Namer {
  private readonly open = new Set<object>();

  /** `reach` says whether a name may pass through what is private to another file. */
  constructor(private readonly reach: "public" | "any") {}

  nameOf(type: Named): string | undefined {
    const frame = "frame" in type ? type.frame : type.names?.[0]?.frame;
    return frame && this.guarded(type, () => step(frame, undefined, () => this.choose(type, frame)));
  }

  /** Gives nothing if the same key is already being named, which ends cycles. */
  guarded(key: object, work: () => string | undefined): string | undefined {
    if (this.open.has(key)) return undefined;
    this.open.add(key);
    const text = work();
    this.open.delete(key);
    return text;
  }

  private choose(type: Named, frame: Frame): string | undefined {
    const names = [...(type.names ?? [])];
    const own = ownName(type);
    if (own && isInScope(own) && !isAnyParameter(own.node)) return nameOf(own.node)?.text;

    // An instance reads best as the call that made it, and the outermost call is the one that users write.
    const calls = names.filter((name) => name.call && (type.kind === "container" || isPublic(name)));
    for (const call of calls.toReversed()) {
      const text = this.callOf(call);
      if (text !== undefined) return text;
    }
    const [alias] = aside(frame, () => aliasAt(type, frame));
    if (alias !== undefined) return alias;
    const direct =
      (own && this.pathTo(own)) ?? (type.kind === "container" ? this.containerPath(type) : undefined);
    if (direct !== undefined && !direct.startsWith("@") && type.kind !== "function") return direct;
    const home = own ?? (type.kind === "container" ? type : undefined);
    if (home) names.push(...aside(frame, () => exportsOf(home, type))[0]);
    const paths = names.flatMap((name) => (name.call || name === own ? [] : (this.pathTo(name) ?? [])));
    const isClumsy = (text: string): number => Number(text.includes("@FieldType"));
    if (direct) paths.push(direct);
    return paths.sort((a, b) => isClumsy(a) - isClumsy(b) || a.length - b.length)[0];
  }

  private callOf({ call }: Name): string | undefined {
    const callee = call && this.nameOf(call.callee);
    if (!call || callee === undefined) return undefined;
    const values = call.arguments.map((argument) => spellExpression(argument, this));
    return joined([callee, "(", joined(values, ", "), ")"]);
  }

  /** A declaration's bare name, or its name after that of its container. */
  pathTo(declaration: Declaration): string | undefined {
    const { node, frame } = declaration;
    const name = nameOf(node)?.text;
    if (node.type === "container_field") {
      const owner = name && /^\w+$/.test(name) ? spell(evaluateType(node.parent, frame), this) : undefined;
      return joined(["@FieldType(", owner, `, "${name}")`]);
    }
    if (isInScope(declaration)) return isAnyParameter(node) ? `@TypeOf(${name})` : name;
    if (!node.member || !node.parent || (this.reach === "public" && !isPublic(declaration))) return undefined;
    return joined([spell(evaluateType(node.parent, frame), this), ".", name]);
  }

  /** For a container that no constant of its own holds. */
  private containerPath(type: Container): string | undefined {
    const { node, frame } = type;
    const { place } = frame.run;
    if (!frame.callee && closest(place, isContainer) === node) return "@This()";
    return node.parent ? undefined : aside(frame, () => standardPath(type) ?? importOf(type))[0];
  }
}

/** The declaration that first gave a type or function a name. */
function ownName(type: Named): Declaration | undefined {
  if (type.kind === "function") return type;
  if (type.kind !== "container") return type.names?.find((name) => !name.call);
  const { node, frame } = type;
  const holder =
    node.role === "value" && node.parent?.type === "variable_declaration" ? node.parent : undefined;
  return holder && { node: typedefOf(holder) ?? holder, frame };
}

/** Whether a declaration's bare name means it at the run's place. Never in a generic's instance, which has its own. */
export function isInScope({ node, frame }: Declaration): boolean {
  const name = nameOf(node)?.name;
  const { place } = frame.run;
  if (name === undefined || frame.callee || node.source !== place.source) return false;
  return place.parent ? lookUp(name, place) === node : node.parent === place;
}

export function isPublic({ node, frame }: Declaration): boolean {
  return node.member?.isPub || node.source === frame.run.place.source;
}

function isAnyParameter(node: Node): boolean {
  return node.type === "parameter" && node.child("type")?.text === "anytype";
}
