import { Refusal } from "../../analyzer/refusal";
import { importableName } from "../imports/add";
import { canAddMissing } from "../imports/add-missing";
import { planOrganizing } from "../imports/organize";
import { planRemoval } from "../imports/remove-unused";
import { Notice, type Request } from "../request";
import { isEditable } from "../wire/facts";
import { fromPosition, type Question } from "./protocol";

interface Action {
  kind: string;
  /** The command that does it. */
  command: string;
  /** Nothing, or a `Refusal` or `Notice`, unless it would change something. */
  offer(request: Request, position: [number, number]): Promise<{ title: string; argument?: string } | false>;
}

const ACTIONS: Action[] = [
  {
    kind: "quickfix",
    command: "ZigAddImport",
    async offer(request, position) {
      const name = await importableName(request, position);
      return name !== undefined && { title: `Import ${name}`, argument: name };
    },
  },
  {
    kind: "source.organizeImports",
    command: "ZigOrganizeImports",
    offer: async (request) => planOrganizing(request).length > 0 && { title: "Organize imports" },
  },
  {
    kind: "source.removeUnusedImports",
    command: "ZigRemoveUnusedImports",
    offer: async (request) => (await planRemoval(request)).length > 0 && { title: "Remove unused imports" },
  },
  {
    kind: "source.addMissingImports",
    command: "ZigAddMissingImports",
    offer: async (request) => (await canAddMissing(request)) && { title: "Add missing imports" },
  },
];

export const ACTION_KINDS = ACTIONS.map(({ kind }) => kind);

/** Those that would change something, as far as that is known before it is `late`. */
export async function codeActions(
  request: Request,
  { params, encoding }: Question,
  late: Promise<undefined>,
): Promise<object[]> {
  if (!isEditable(request.buffer) || !params.range) return [];
  const position = fromPosition(request.source().tokens, params.range.start, encoding);
  const isWanted = ({ kind }: Action): boolean =>
    params.context?.only?.some((only) => `${kind}.`.startsWith(`${only}.`)) ?? true;
  const offers = ACTIONS.filter(isWanted).map(async ({ kind, command, offer }) => {
    const found = await Promise.race([offer(request, position).catch(unlessDeclined), late]);
    if (!found) return [];
    const { title, argument = "" } = found;
    return [
      {
        title,
        kind,
        command: { title, command: "zigtidy.run", arguments: [command, argument, request.buffer.id] },
      },
    ];
  });
  return (await Promise.all(offers)).flat();
}

function unlessDeclined(error: unknown): false {
  if (error instanceof Refusal || error instanceof Notice) return false;
  throw error;
}
