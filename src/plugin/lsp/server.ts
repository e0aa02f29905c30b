/** The language server that runs inside Neovim. lua/zigtidy/lsp.lua passes its requests on. */
import { dirname } from "node:path";
import { setTimeout } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { Refusal } from "../../analyzer/refusal";
import { foldersAround } from "../../workspace/move/search";
import { FILE_OPERATIONS, RENAME_METHODS } from "../move/rename";
import { Notice, type Request } from "../request";
import { call } from "../wire/calls";
import { type BufferFacts, isSource } from "../wire/facts";
import { ACCEPTED, itemAccepted } from "./accepted-item";
import { ACTION_KINDS, codeActions } from "./code-actions";
import { completion, completionListeners } from "./completion";
import { definition, hover } from "./hover";
import type { Question } from "./protocol";

const METHOD_NOT_FOUND = -32601;
/** The share of `timeout_ms` that an answer may take, so that it is back before the shim gives up. */
const TIME_SHARE = 0.8;

/** Hover and definition are not here: the shim offers them for as long as no other client does. */
const CAPABILITIES = {
  codeActionProvider: { codeActionKinds: ACTION_KINDS },
  workspace: { fileOperations: FILE_OPERATIONS },
};

const COMPLETION = {
  completionProvider: { resolveProvider: false },
  executeCommandProvider: { commands: [ACCEPTED] },
};

/** `late` resolves when it is time to answer with what there is. */
type Method = (request: Request, question: Question, late: Promise<undefined>) => Promise<unknown>;

const METHODS = new Map<string, Method>([
  ["textDocument/codeAction", codeActions],
  ["textDocument/hover", hover],
  ["textDocument/definition", definition],
  ["textDocument/completion", completion],
  ["workspace/executeCommand", (request, { params }) => itemAccepted(request, params)],
  ...RENAME_METHODS,
]);

class Served {
  /** The buffers that were given the server. Asking Neovim would load its LSP client for those who want none. */
  readonly buffers = new Set<number>();
  /** Their projects. oil.nvim asks a server only about the files in its folders. */
  readonly folders = new Set<string>();
  /** Whether the running client was started with completion. */
  completes = false;
}

export async function updateServer(request: Request, buffer: BufferFacts): Promise<void> {
  const { options } = request.session;
  const served = request.session.state(Served);
  const { buffers, folders } = served;
  // A client keeps the capabilities that it started with. It ends with its last buffer.
  if (served.completes !== options.completion && buffers.size > 0)
    await request.run([...buffers].map((id) => call("zigtidy.lsp.serve", id, false)));
  served.completes = options.completion;

  // LSP knows a buffer by its name.
  const isWanted = options.lsp && options.code_actions && isSource(buffer) && buffer.path !== "";
  if (isWanted) buffers.add(buffer.id);
  else if (!buffers.delete(buffer.id)) return;
  if (isWanted) folders.add(foldersAround(buffer.path, process.cwd()).at(-1) ?? dirname(buffer.path));
  const named = [...folders].map((name) => ({ name, uri: pathToFileURL(name).href }));
  const capabilities = isWanted && { ...CAPABILITIES, ...(options.completion && COMPLETION) };
  await request.run(
    [
      ...completionListeners(buffer.id, isWanted && options.completion),
      call("zigtidy.lsp.serve", buffer.id, capabilities, named),
    ],
    [[call("api.nvim_buf_is_loaded", buffer.id), true]],
  );
}

export async function lsp(request: Request, question: Question): Promise<object> {
  const method = METHODS.get(question.method);
  if (!method) return { error: { code: METHOD_NOT_FOUND, message: `zigtidy has no ${question.method}` } };
  const late = setTimeout(request.session.options.timeout_ms * TIME_SHARE, undefined, { ref: false });
  try {
    const result = await method(request, question, late);
    return result === undefined ? {} : { result };
  } catch (error) {
    if (error instanceof Refusal || error instanceof Notice) return {};
    throw error;
  }
}
