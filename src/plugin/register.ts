import type { NeovimClient, NvimPlugin } from "neovim";
import { Refusal } from "../analyzer/refusal";
import { killAll } from "../workspace/compiler/run";
import { Drift } from "./mirrors";
import * as folding from "./requests/folding";
import * as hover from "./requests/hover";
import * as imports from "./requests/imports";
import * as upkeep from "./requests/upkeep";
import { type Request, Session } from "./session";

const COMMANDS: Record<string, { nargs?: string }> = {
  ZigOrganizeImports: {},
  ZigRemoveUnusedImports: {},
  ZigAddImport: { nargs: "?" },
  ZigHover: {},
  ZigFoldClose: { nargs: "1" },
  ZigFoldOpen: { nargs: "1" },
};

type Handler = (session: Session, request: never) => unknown;

/** What Lua can ask. `organize` becomes the function `Zigtidy_organize`. */
const HANDLERS: Record<string, Handler> = { ...upkeep, ...imports, ...hover, ...folding };

type Reply = { result: unknown } | { refusal: string } | { drifted: true };

/** Declares the plugin's functions, commands and autocommand to node-client. */
export function register(plugin: NvimPlugin): void {
  const nvim = plugin.nvim as NeovimClient;
  let session: Promise<Session> | undefined;
  // The provider's host ends by a signal, without an `exit` event.
  nvim.on("disconnect", killAll);

  // A request is a notification and its reply a call back, because Lua cannot time out an `rpcrequest`.
  for (const [name, handler] of Object.entries(HANDLERS)) {
    plugin.registerFunction(`Zigtidy_${name}`, async ([id, request]: [number, Request]) => {
      session ??= Session.start();
      const reply = await answer(session, handler, request);
      if (id > 0) nvim.notify("nvim_exec_lua", ["require('zigtidy.connection').receive(...)", [id, reply]]);
    });
  }

  // These run only by way of the :UpdateRemotePlugins manifest, and hand over to the same Lua.
  const handOver = async (
    entry: "command" | "attach",
    ...args: (string | number | string[])[]
  ): Promise<void> => {
    const host = [await nvim.channelId, plugin.filename];
    await nvim.request("nvim_exec_lua", ["require('zigtidy.stock').enter(...)", [...host, entry, ...args]]);
  };
  for (const [name, options] of Object.entries(COMMANDS)) {
    plugin.registerCommand(name, (args: string[] = []) => handOver("command", name, args), {
      ...options,
      sync: true,
    });
  }
  plugin.registerAutocmd("FileType", (buffer: number) => handOver("attach", buffer), {
    pattern: "zig",
    eval: "str2nr(expand('<abuf>'))",
    sync: true,
  });
}

async function answer(starting: Promise<Session>, handler: Handler, request: Request): Promise<Reply> {
  try {
    const session = await starting;
    session.receive(request);
    return { result: (await handler(session, request as never)) ?? null };
  } catch (error) {
    if (error instanceof Drift) return { drifted: true };
    if (error instanceof Refusal) return { refusal: error.at(request.buffer?.label ?? "") };
    console.error(error);
    return { refusal: `internal error: ${String(error).split("\n")[0]} (see :checkhealth zigtidy)` };
  }
}
