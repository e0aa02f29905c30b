import { isPrimitiveType } from "../syntax/literals";
import { closest, descendants, isContainer, type Node } from "../syntax/node";
import { aliasAt, importOf, standardPath } from "./aliases";
import { joined, spell, spellExpression } from "./describe";
import { evaluateType } from "./evaluate";
import { type Container, type Declaration, declared, type Frame, type Name, type Type } from "./model";
import { aside, step } from "./run";
import { enclosingContainer, lookUp, nameOf } from "./scope";

type Named = Extract<Type, { names?: Name[] }>;

const MAX_RESTATED = 60;

/** Finds words for types and constants that mean them at the run's place. */
export class Namer {
  private readonly open = new Set<object>();

  /** `reach` says whether a name may pass through what is private to another file. */
  constructor(private readonly reach: "public" | "any") {}

  nameOf(type: Named): string | undefined {
    const frame = "frame" in type ? type.frame : type.names?.[0]?.frame;
    return frame && this.guarded(type, () => step(frame, undefined, () => this.choose(type, frame)));
  }

  /** An expression as it is written, if its names mean the same at the place; a lone constant by its path. */
  restate({ node, frame }: Declaration): string | undefined {
    const meaning = (name: Node): Declaration | undefined => {
      const found = lookUp(name.name, name);
      return found && declared(found, frame);
    };
    if (node.type === "identifier") {
      const found = meaning(node);
      return found && (isInScope(found) ? node.text : this.pathTo(found));
    }
    const object = node.type === "field_expression" ? node.child("object") : undefined;
    if (object)
      return joined([spellExpression({ node: object, frame }, this), ".", node.child("member")?.text]);

    const isPortable = (part: Node): boolean => {
      if (isContainer(part) || /^@(This|import)$/.test(part.text)) return false;
      if (part.type !== "identifier" || part.role === "member" || isPrimitiveType(part.text)) return true;
      const found = meaning(part);
      return found !== undefined && isInScope(found);
    };
    const { text } = node;
    return text.length <= MAX_RESTATED && !text.includes("\n") && [...descendants(node)].every(isPortable)
      ? text
      : undefined;
  }

  /** A name cannot be built from itself. */
  guarded(key: object, work: () => string | undefined): string | undefined {
    if (this.open.has(key)) return undefined;
    this.open.add(key);
    const text = work();
    this.open.delete(key);
    return text;
  }

  private choose(type: Named, frame: Frame): string | undefined {
    const names = [...(type.names ?? [])];
    const own =
      type.kind === "container"
        ? ownName(type)
        : type.kind === "function"
          ? type
          : names.find((name) => !name.call);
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
    const paths = names.flatMap((name) => (name.call || name === own ? [] : (this.pathTo(name) ?? [])));
    return [...paths, ...(direct ? [direct] : [])].sort((a, b) => a.length - b.length)[0];
  }

  private callOf({ call }: Name): string | undefined {
    const callee = call && this.nameOf(call.callee);
    if (!call || callee === undefined) return undefined;
    const values = call.arguments.map((argument) => spellExpression(argument, this));
    return joined([callee, "(", joined(values, ", "), ")"]);
  }

  /** A declaration's bare name, or its name after that of its container. */
  private pathTo(declaration: Declaration): string | undefined {
    const { node, frame } = declaration;
    const name = nameOf(node)?.text;
    if (isInScope(declaration)) return isAnyParameter(node) ? `@TypeOf(${name})` : name;
    if (!node.member || !node.parent || (this.reach === "public" && !isPublic(declaration))) return undefined;
    return joined([spell(evaluateType(node.parent, frame), this), ".", name]);
  }

  /** For a container that no constant of its own holds. */
  private containerPath(type: Container): string | undefined {
    const { node, frame } = type;
    const { place } = frame.run;
    if (!frame.callee && closest(place, isContainer) === node) return "@This()";
    if (!node.parent) return aside(frame, () => standardPath(type) ?? importOf(type, this.reach))[0];
    const field = node.role === "type" && node.parent.type === "container_field" ? node.parent : undefined;
    const name = field && nameOf(field)?.text;
    if (!field || !name || name.startsWith("@")) return undefined;
    return joined([
      "@FieldType(",
      spell(evaluateType(enclosingContainer(field), frame), this),
      `, "${name}")`,
    ]);
  }
}

function ownName({ node, frame }: Container): Declaration | undefined {
  const holder =
    node.role === "value" && node.parent?.type === "variable_declaration" ? node.parent : undefined;
  return holder && { node: holder, frame };
}

/** In a call's frame, the same words are another instance's. */
function isInScope({ node, frame }: Declaration): boolean {
  const name = nameOf(node)?.name;
  const { place } = frame.run;
  if (name === undefined || frame.callee || node.source !== place.source) return false;
  return place.parent ? lookUp(name, place) === node : node.parent === place;
}

function isPublic({ node, frame }: Declaration): boolean {
  return node.member?.isPub || node.source === frame.run.place.source;
}

function isAnyParameter(node: Node): boolean {
  return node.type === "parameter" && node.child("type")?.text === "anytype";
}
