/** The commands, and all else that the shim can ask. lua/zigtidy/config.lua repeats the commands' names. */
import { addChosenImport, addImportCommand, completeImport } from "./add-imports";
import { addMissingCommand } from "./add-missing";
import { attach, changed, configure, forget } from "./buffers";
import { dropKeptFolds, keepFolds } from "./fold/memory";
import { closeFolds, completeFoldKind, openFolds } from "./fold-kinds";
import { foldsForView, getFolds } from "./folds";
import { health } from "./health";
import { floatClosed, getHover, hoverCommand } from "./hover";
import { leftInsert } from "./insert-mode";
import { moveFileCommand } from "./move-file";
import { organize, organizeCommand, save } from "./organize";
import { removeUnusedCommand } from "./remove-unused";
import type { Request } from "./request";
import { expandSelection, shrinkSelection } from "./selection";
import { lsp } from "./server";

interface Command {
  run(request: Request, args: { argument?: string }): unknown;
  nargs?: "?" | "1";
  complete?(request: Request, lead: string): string[] | Promise<string[]>;
  /** It has a <Plug> map, and no Ex command. */
  isMap?: true;
}

export const COMMANDS: Record<string, Command> = {
  ZigOrganizeImports: { run: organizeCommand },
  ZigRemoveUnusedImports: { run: removeUnusedCommand },
  ZigAddImport: { run: addImportCommand, nargs: "?", complete: completeImport },
  ZigAddMissingImports: { run: addMissingCommand },
  ZigMoveFile: { run: moveFileCommand, nargs: "1" },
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
  leftInsert,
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
