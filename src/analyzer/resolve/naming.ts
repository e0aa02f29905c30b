import { isPrimitiveType } from "../syntax/literals";
import { closest, descendants, isContainer, type Node } from "../syntax/node";
import { aliasAt, exportsOf, importOf, standardPath } from "./aliases";
import { joined, spell, spellExpression } from "./describe";
import { evaluateType } from "./evaluate";
import { type Container, type Declaration, declared, type Frame, type Name, type Type } from "./model";
import { aside, step } from "./run";
import { lookUp, nameOf } from "./scope";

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

  /** An expression with each of its names replaced by words that mean the same at the place. */
  restate({ node, frame }: Declaration): string | undefined {
    if (node.type === "identifier") return isPrimitiveType(node.text) ? node.text : this.restateName(node, frame);
    const parts = [...descendants(node, (part) => !isContainer(part))];
    if (node.text.includes("\n") || node.text.length > MAX_RESTATED || parts.some(isTiedToPlace)) return undefined;
    const { tokens } = node.source;
    const pieces: (string | undefined)[] = [];
    let offset = tokens.start(node.first);
    for (const part of parts.filter(({ type, role }) => type === "identifier" && role !== "member")) {
      const isKept = part.parent?.type === "error_type";
      const words = isKept ? part.text : spellExpression({ node: part, frame }, this);
      // `1.len` and `*u8.max` would read differently.
      const isLoose = words !== undefined && tokens.is(part.last + 1, ".") && !/^[@A-Za-z_"]/.test(words);
      pieces.push(tokens.text.slice(offset, tokens.start(part.first)), isLoose ? undefined : words);
      offset = tokens.end(part.last);
    }
    return joined([...pieces, tokens.text.slice(offset, tokens.end(node.last))]);
  }

  /** A name cannot be built from itself. */
  guarded(key: object, work: () => string | undefined): string | undefined {
    if (this.open.has(key)) return undefined;
    this.open.add(key);
    const text = work();
    this.open.delete(key);
    return text;
  }

  private restateName(name: Node, at: Frame): string | undefined {
    const found = lookUp(name.name, name);
    if (!found) return undefined;
    const { node, frame } = declared(found, at);
    if (isInScope({ node, frame })) return name.text;
    const value = node.child("value");
    const isAlias = value && !node.child("type") && /^(identifier|field_expression)$/.test(value.type);
    const target = () => value && step(frame, undefined, () => this.restate({ node: value, frame }));
    if (node.member) return this.pathTo({ node, frame }) ?? (isAlias ? target() : undefined);
    // A parameter stands for its argument, if that needs no brackets and no type to give it meaning.
    const argument = frame.written?.get(node);
    const isWhole = argument && (name.role !== "object" || /^(identifier|string)$/.test(argument.type)) && !/^(binary|if|catch|switch)_/.test(argument.type);
    return isWhole && frame.caller ? step(frame, undefined, () => frame.caller && spellExpression({ node: argument, frame: frame.caller }, this)) : undefined;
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
    const home = own ?? (type.kind === "container" ? type : undefined);
    if (home) names.push(...aside(frame, () => exportsOf(home, type))[0]);
    const paths = names.flatMap((name) => (name.call || name === own ? [] : (this.pathTo(name) ?? [])));
    const cost = (text: string): number => text.length + (text.includes("@FieldType") ? 1000 : 0);
    return [...paths, ...(direct ? [direct] : [])].sort((a, b) => cost(a) - cost(b))[0];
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

function isTiedToPlace(node: Node): boolean {
  return isContainer(node) || node.type === "payload" || /^@(This|import|src)$/.test(node.text);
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
