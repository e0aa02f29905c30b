// What keeps a slow host, or a wrong copy in it, from holding up the editor or damaging text.
import { expect, test } from "vitest";
import { inEachNeovim } from "../support/editor";
import { random } from "../support/random";
import { file, lines } from "../support/text";

const MESSY = lines(file("b"), file("a"));

/** `_G.send(send, message)`, if it is set, stands between the shim and the host. `_G.replied` goes by id. */
const WIRE = `
  local notify, request = vim.rpcnotify, require("zigtidy.request")
  vim.rpcnotify = function(channel, method, args)
    local function send() notify(channel, method, args) end
    if _G.send then _G.send(send, args[1]) else send() end
  end
  local receive = request.receive
  _G.replied = {}
  request.receive = function(id, batch)
    _G.replied[id] = _G.replied[id] or batch.reply ~= nil
    return receive(id, batch)
  end`;

inEachNeovim((start) => {
  function open(text = MESSY) {
    const setup = "{ organize_on_save = true, fold = { enable = false } }";
    return start({ files: { "x.zig": text }, args: ["x.zig"], init: WIRE, setup });
  }
  const setTimeLimit = (nvim, ms) => nvim.lua("require('zigtidy.config').options.timeout_ms = ...", ms);

  // Not a whole write, which would count as a change.
  test.each(["doautocmd BufWritePre", "ZigOrganizeImports"])(
    "a reply to :%s that comes after the wait changes nothing, though the buffer is as it was",
    async (command) => {
      const nvim = await open();
      await nvim.settle();
      await setTimeLimit(nvim, 20);
      await nvim.lua("_G.send = function(send, message) _G.send, _G.held, _G.id = nil, send, message.id end");
      await nvim.command(command);
      await nvim.lua("_G.held()");
      await expect.poll(() => nvim.lua("return _G.replied[_G.id]")).toBe(true);
      expect(await nvim.text()).toBe(MESSY);
    },
  );

  test("a save waits `timeout_ms` for a silent host, and the next one far less", async () => {
    const nvim = await open();
    await nvim.settle();
    await setTimeLimit(nvim, 700);
    // This wait takes no time and lets no answer in.
    await nvim.lua(`
      local clock = 0
      vim.uv.hrtime = function() return clock * 1e6 end
      vim.wait = function(limit, is_done)
        local began = clock
        while clock - began < limit and not is_done() do clock = clock + 1 end
        _G.waits[#_G.waits + 1] = clock - began
        return is_done(), -1
      end
      _G.waits = {}`);
    expect(await nvim.lua("vim.cmd('silent write | silent write') return _G.waits")).toEqual([700, 101]);
    expect(nvim.read("x.zig")).toBe(MESSY);
  });

  test("a copy that has missed an edit is noticed, and replaced", async () => {
    const nvim = await open();
    await nvim.settle();
    await nvim.lua(`
      _G.send = function(send, message)
        _G.send, message.facts.buffer.change = nil, nil
        send()
      end
      vim.fn.append(0, '${file("c")}')
      require("zigtidy").organize_imports()`);
    expect(await nvim.text()).toBe(lines(file("a"), file("b"), file("c")));
  });

  test("an edit of over 1,000 moves writes no line of a copy that is wrong", async () => {
    const sorted = Array.from({ length: 1500 }, (_, index) => `${file(`m${1000 + index}`)} // right`);
    const text = lines(...random(1).shuffle(sorted));
    const nvim = await open(text);
    // At the same length, which the check of a copy cannot see.
    await nvim.lua(`
      _G.send = function(send, message)
        local parts = vim.tbl_get(message, "facts", "buffer", "change", "parts") or { "" }
        parts[1] = parts[1]:gsub("right", "wrong", 1)
        send()
      end`);
    await nvim.command("ZigOrganizeImports");
    expect((await nvim.text()) === text).toBe(true);
    await nvim.expectMessage("left as it is");
  });
});
