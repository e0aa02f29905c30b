import { attach, NvimPlugin } from "neovim";

type Logger = NonNullable<NonNullable<Parameters<typeof attach>[0]["options"]>["logger"]>;

/**
 * The process that the shim starts: node-client, serving this one plugin. The stock host would hide a
 * failure to load, log every message, and trip over a colon in the plugin's path.
 */
export function serve(register: (plugin: NvimPlugin) => void): void {
  const ignore = (): void => {};
  const quiet = { level: "error", info: ignore, debug: ignore, warn: console.error, error: console.error };
  // node-client's type asks for winston's chaining, which it never uses.
  const logger = quiet as unknown as Logger;
  // Standard output is the channel.
  console.log = console.error;

  const nvim = attach({ reader: process.stdin, writer: process.stdout, options: { logger } });
  const plugin = new NvimPlugin("zigtidy", register, nvim);
  nvim.on("notification", (method: string, args: unknown[]) => {
    plugin.handleRequest(method.slice(method.lastIndexOf(":") + 1), "function", args).catch(console.error);
  });
  nvim.on("disconnect", () => process.exit());
  process.on("SIGTERM", () => process.exit());
  process.on("SIGHUP", () => process.exit());
}
