import type { NeovimClient, NvimPlugin } from "neovim";
import { killAll } from "../workspace/compiler/run";
import { loadParser } from "../workspace/files/grammar";
import { COMMANDS, dispatch, type Question } from "./features";
import { Request } from "./request";
import { Session } from "./session";
import { type Call, call } from "./wire/calls";
import type { Channel } from "./wire/editor";
import type { Facts } from "./wire/facts";

/** Declares the plugin's function, commands and autocommand to node-client. */
export function register(plugin: NvimPlugin): void {
  const nvim = plugin.nvim as NeovimClient;
  const channel: Channel = (id, batch) =>
    nvim.request("nvim_exec_lua", ["return require('zigtidy.request').receive(...)", [id, batch]]);
  let starting: Promise<Session> | undefined;
  // The provider's host ends by a signal, without an `exit` event.
  nvim.on("disconnect", killAll);

  // A request is a notification and its reply a call back, because Lua cannot time out an `rpcrequest`.
  plugin.registerFunction("Zigtidy", async ([message]: [Question & { id: number; facts?: Facts }]) => {
    starting ??= loadParser().then((parser) => new Session(parser));
    const request = new Request(await starting, channel, message.id, message.facts || undefined);
    await request.serve(() => dispatch(request, message));
  });

  // The :UpdateRemotePlugins manifest leads here only if the shim is not loaded. From then on, it is.
  const enter = async (...calls: Call[]): Promise<void> => {
    const adoption = [await nvim.channelId, plugin.filename];
    await nvim.request("nvim_exec_lua", ["require('zigtidy.request').start(...)", adoption]);
    await channel(0, { calls: [call("zigtidy.wiring.install"), ...calls], guard: [] });
  };
  for (const [name, { nargs, bang, isMap }] of Object.entries(COMMANDS)) {
    if (isMap) continue;
    const run = ([argument]: string[] = [], hasBang = 0) =>
      enter(call("zigtidy.wiring.run", name, argument ?? false, false, Boolean(hasBang)));
    plugin.registerCommand(name, run, { nargs, sync: true });
    // node-client does not pass this attribute on to the manifest.
    if (bang) Object.assign(plugin.commands[name]?.spec.opts ?? {}, { bang: "" });
  }
  plugin.registerAutocmd("FileType", () => enter(), { pattern: "zig", sync: true });
}
