/** The thread that reads build scripts, which can take seconds. See build-thread.ts. */
import { parentPort } from "node:worker_threads";
import { loadParser } from "../files/grammar";
import { ProjectModel } from "../model";
import { Workspace } from "../workspace";
import { type BuildJob, readBuild } from "./builds";

const loading = loadParser().then((parser) => new ProjectModel(parser));

parentPort?.on("message", async ({ folder, given, zig, unsaved }: BuildJob) => {
  const workspace = new Workspace(await loading, zig, unsaved);
  parentPort?.postMessage(readBuild(workspace.project(folder), given));
});
