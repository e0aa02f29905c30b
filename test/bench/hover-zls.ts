import { spawn } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";

/**
 * ZLS's hover at each place, as Markdown, or "" where it has none. The answers are kept in .tools/, and
 * used again while ZLS, std's folder and the texts are the same.
 */
export async function askZls(setting, folder, paths, places): Promise<string[]> {
  const hash = createHash("sha256").update(readFileSync(setting.zls)).update(`${setting.lib}\0${folder}`);
  for (const path of paths) hash.update(path).update(readFileSync(path));
  const store = join(setting.root, ".tools/zls-hovers", `${hash.digest("hex").slice(0, 16)}.json`);
  const answers = existsSync(store) ? JSON.parse(readFileSync(store, "utf8")) : {};
  const keyOf = ({ path, position }) => `${path}:${position}`;

  const missing = places.filter((place) => !(keyOf(place) in answers));
  if (missing.length > 0) {
    const server = await startZls(setting, folder);
    try {
      for (const place of missing) answers[keyOf(place)] = await server.hover(place);
    } finally {
      server.stop();
    }
    mkdirSync(dirname(store), { recursive: true });
    writeFileSync(store, JSON.stringify(answers));
  }
  return places.map((place) => answers[keyOf(place)]);
}

async function startZls({ zls, lib }, folder) {
  const scratch = mkdtempSync(join(tmpdir(), "zigtidy-zls-"));
  const config = join(scratch, "zls.json");
  writeFileSync(config, JSON.stringify({ zig_lib_path: lib, global_cache_path: scratch }));
  // With a zig on its PATH, ZLS would run the build.zig of what it opens.
  const child = spawn(zls, ["--config-path", config], {
    cwd: scratch,
    env: { PATH: scratch, HOME: scratch },
    stdio: ["pipe", "pipe", "ignore"],
  });
  const { notify, request } = connect(child);
  await request("initialize", {
    rootUri: pathToFileURL(folder).href,
    capabilities: {
      general: { positionEncodings: ["utf-8"] },
      textDocument: { hover: { contentFormat: ["markdown"] } },
    },
  });
  notify("initialized", {});

  const opened = new Set();
  return {
    async hover({ path, position: [line, character] }) {
      const uri = pathToFileURL(path).href;
      if (!opened.has(uri)) {
        const text = readFileSync(path, "utf8");
        notify("textDocument/didOpen", { textDocument: { uri, languageId: "zig", version: 1, text } });
        opened.add(uri);
      }
      const params = { textDocument: { uri }, position: { line, character } };
      return (await request("textDocument/hover", params))?.contents.value ?? "";
    },
    stop() {
      child.kill();
      rmSync(scratch, { recursive: true, force: true });
    },
  };
}

/** JSON-RPC, one request at a time. */
function connect(child) {
  const send = (message) => {
    const body = JSON.stringify({ jsonrpc: "2.0", ...message });
    child.stdin.write(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
  };
  let [id, unread] = [0, Buffer.alloc(0)];
  let waiting = null;
  child.on("exit", () => waiting?.reject(new Error("ZLS ended before it answered")));
  child.stdout.on("data", (chunk) => {
    unread = Buffer.concat([unread, chunk]);
    for (let gap = unread.indexOf("\r\n\r\n"); gap >= 0; gap = unread.indexOf("\r\n\r\n")) {
      const end = gap + 4 + Number(/Content-Length: (\d+)/.exec(unread.toString("latin1", 0, gap))[1]);
      if (unread.length < end) return;
      const message = JSON.parse(unread.toString("utf8", gap + 4, end));
      unread = unread.subarray(end);
      if (!message.method && message.id === id) waiting.resolve(message.result);
    }
  });
  return {
    notify: (method, params) => send({ method, params }),
    request: (method, params) =>
      new Promise((resolve, reject) => {
        waiting = { resolve, reject };
        send({ id: ++id, method, params });
      }),
  };
}
