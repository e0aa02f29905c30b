/** The commands, and all else that the shim can ask. lua/zigtidy/config.lua repeats the commands' names. */

import { attach, changed, configure, foldsRequested, forget } from "./buffers";
import { foldsForView, getFolds } from "./fold/folds";
import { closeFolds, completeFoldKind, openFolds } from "./fold/kinds";
import { dropKeptFolds, keepFolds } from "./fold/memory";
import { health } from "./health";
import { floatClosed, getHover, hoverCommand } from "./hover/hover";
import { addChosenImport, addImportCommand, completeImport } from "./imports/add";
import { addMissingCommand } from "./imports/add-missing";
import { noteSaved } from "./imports/history";
import { organize, organizeCommand, save } from "./imports/organize";
import { removeUnusedCommand } from "./imports/remove-unused";
import { leftInsert } from "./insert-mode";
import { itemAccepted } from "./lsp/accepted-item";
import { prepareCompletion } from "./lsp/completion";
import { lsp } from "./lsp/server";
import { moveFileCommand } from "./move/move-file";
import type { Request } from "./request";
import { expandSelection, shrinkSelection } from "./selection";

interface Command {
  run(request: Request, args: { argument?: string; bang?: boolean }): unknown;
  nargs?: "?" | "1";
  bang?: true;
  complete?(request: Request, lead: string): string[] | Promise<string[]>;
  /** It has a <Plug> map, and no Ex command. */
  isMap?: true;
}

export const COMMANDS: Record<string, Command> = {
  ZigOrganizeImports: { run: organizeCommand },
  ZigRemoveUnusedImports: { run: removeUnusedCommand },
  ZigAddImport: { run: addImportCommand, nargs: "?", complete: completeImport },
  ZigAddMissingImports: { run: addMissingCommand },
  ZigMoveFile: { run: moveFileCommand, nargs: "1", bang: true },
  ZigHover: { run: hoverCommand },
  ZigFoldClose: { run: closeFolds, nargs: "1", complete: completeFoldKind },
  ZigFoldOpen: { run: openFolds, nargs: "1", complete: completeFoldKind },
  ZigSelectExpand: { run: expandSelection, isMap: true },
  ZigSelectShrink: { run: shrinkSelection, isMap: true },
};

const REQUESTS = {
  // The public Lua functions, and :checkhealth.
  organize,
  getHover,
  getFolds,
  health,
  // What happens in the editor.
  configure,
  attach,
  changed,
  forget,
  save,
  complete,
  lsp,
  foldsForView,
  keepFolds,
  // The callbacks that features give to Neovim.
  addChosenImport,
  dropKeptFolds,
  floatClosed,
  foldsRequested,
  itemAccepted,
  leftInsert,
  noteSaved,
  prepareCompletion,
};

type ArgumentsOf<F> = F extends (request: Request, args: infer A) => unknown ? A : never;
export type Arguments = { [K in keyof typeof REQUESTS]: ArgumentsOf<(typeof REQUESTS)[K]> };

/** A request or a command, as it comes over the wire. */
export type Question<K extends keyof Arguments = keyof Arguments> = { name: K; args: Arguments[K] };

export function dispatch<K extends keyof Arguments>(request: Request, { name, args }: Question<K>): unknown {
  const handlers: { [N in keyof Arguments]: (request: Request, args: Arguments[N]) => unknown } = REQUESTS;
  const command = COMMANDS[name];
  return command ? command.run(request, Object(args)) : handlers[name](request, args);
}

function complete(request: Request, { command, lead }: { command: string; lead: string }): unknown {
  return COMMANDS[command]?.complete?.(request, lead);
}
