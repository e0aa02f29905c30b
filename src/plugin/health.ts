import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { GRAMMAR_PACKAGE } from "../workspace/files/grammar";
import { foldObstacle } from "./fold/folds";
import type { Request } from "./request";

/** A function of `vim.health`, and its arguments. */
export type Finding = [level: "ok" | "info" | "warn" | "error", text: string, advice?: string];

/** What :checkhealth says once the host runs. */
export async function health(request: Request): Promise<Finding[]> {
  const { options, problems, mirrors, parser } = request.session;
  const megabytes = Math.round(process.memoryUsage.rss() / 2 ** 20);
  const obstacle = await foldObstacle(request);
  const findings: (Finding | false)[] = [
    ["ok", `Node ${process.version} (${process.execPath})`],
    ["ok", `Built in ${resolve(__dirname, "..")}`],
    [
      "ok",
      `Host: process ${process.pid}, ${megabytes} MB, with copies of ${mirrors.size} ${mirrors.size === 1 ? "buffer" : "buffers"}`,
    ],
    ["info", `Answers may take ${options.timeout_ms} ms. If that is too short here, raise \`timeout_ms\`.`],
    ["ok", `Grammar: ${GRAMMAR_PACKAGE}, ABI ${parser.language?.abiVersion}`],
    ...(await checkZig(request)),
    obstacle ? [options.fold.enable ? "warn" : "info", `Folds: ${obstacle}`] : ["ok", "Folds"],
    ...problems.map(
      ({ message }): Finding => [
        "error",
        `Option ${message}`,
        "Correct it in your call to setup(). See :help zigtidy-options.",
      ],
    ),
    problems.length === 0 && ["ok", "Options"],
  ];
  return findings.filter((finding) => finding !== false);
}

/** A line for each project's compiler. */
async function checkZig({ session }: Request): Promise<Finding[]> {
  const zigs = session.workspaces.allZigs();
  await Promise.all(zigs.map(({ soon }) => soon));
  const remedy = "Install Zig, or set the `zig` option. Without it, hover knows no std and no sizes.";
  const findings = zigs.map(({ environment: found, obstacle, folder }): Finding => {
    if (!found) return ["warn", `Zig: ${obstacle} (for ${folder})`, remedy];
    return existsSync(join(found.stdFolder, "std.zig"))
      ? ["ok", `Zig ${found.version}, with std in ${found.stdFolder} (for ${folder})`]
      : ["warn", `Zig ${found.version} has no std in ${found.stdFolder} (for ${folder})`, remedy];
  });
  const reason = session.workspaces.prober.lastReason;
  return reason ? [...findings, ["info", `The last hover without sizes: ${reason}`]] : findings;
}
