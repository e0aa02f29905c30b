import { join } from "node:path";
import type { Translation as TranslateStep } from "../analyzer/build/model";
import type { Builtin, Zig } from "./compiler/zig";
import { digestOf } from "./files/file-index";
import { memo } from "./memo";
import type { Project } from "./project/project";
import { type Configuration, flagsOf, queryOf } from "./project/targets";
import type { Task } from "./queries";
import { contentOf, type Job, settingsOf } from "./translate-c/job";
import type { Translation, Translator } from "./translate-c/translator";
import type { Workspace } from "./workspace";

/** What a hover may run in the background, and the file that it is in. */
export interface Tools {
  zig: Zig;
  /** Nothing if no compiler may run. */
  translator?: Translator;
  origin: string;
}

/** The modules that only the user's `zig` can make, as one request sees them: `builtin`, and translations of C. */
export class Toolchain {
  /** What the reader should know of those that were used, such as a header that is missing. */
  readonly caveats = new Set<string>();
  /** By the paths that stand for their modules. */
  private readonly steps = new Map<string, () => Task<Translation> | undefined>();
  private readonly tasks = new Map<string, Task<Translation>>();
  private readonly builtins = new Map<string, Task<Builtin> | undefined>();

  constructor(
    private readonly workspace: Workspace,
    readonly tools?: Tools,
  ) {}

  /** The `builtin` of a file's program. Nothing while that is not known, or if the compiler rejects the target. */
  builtinOf(file: string): (Builtin & { path: string }) | undefined {
    const { zig, queries } = this.workspace;
    const { libc, configuration } = this.workspace.moduleOf(file);
    const task = this.builtinTask(configuration);
    const found: Builtin | undefined = task
      ? queries.resultOf(task)
      : flagsOf(configuration).length > 0
        ? undefined
        : zig;
    if (found?.fault) this.caveats.add(rejection(configuration, found.fault));
    if (!zig || found?.builtin === undefined) return undefined;
    const text = libc ? found.builtin.replace(/(const link_libc\b.*= )false/, "$1true") : found.builtin;
    const path = this.workspace.generate(join(zig.stdFolder, "std.zig"), "builtin.zig", text, []);
    return { ...found, path };
  }

  /** Nothing for a native Debug build, whose `builtin` came with `zig env`. */
  builtinTask(configuration: Configuration): Task<Builtin> | undefined {
    const flags = flagsOf(configuration);
    return memo(this.builtins, flags.join(" "), () =>
      flags.length > 0 ? this.tools?.zig.builtinFor(flags) : undefined,
    );
  }

  /** Gives a path that stands for a build's translation. Nothing is translated until that is opened. */
  register(step: TranslateStep, project: Project): string | undefined {
    if (!this.tools?.translator) return undefined;
    // Steps that are alike are one module, so that the programs that import them agree on it.
    const key = JSON.stringify(step, (_, value) => (value?.kind === "program" ? value.name : value));
    const path = join(project.folder, "build.zig", digestOf(key), "c.h.zig");
    this.steps.set(path, () => {
      const header = contentOf(step.header, project);
      if (!header) return void this.caveats.add("the header to translate is generated, or was not found");
      const configuration = {
        ...this.originConfiguration(),
        ...queryOf(step.target),
        optimize: step.optimize ?? "Debug",
      };
      return this.start({
        header,
        flags: flagsOf(configuration),
        libc: step.libc,
        ...settingsOf(step.c, project),
      });
    });
    return path;
  }

  isTranslation(path: string): boolean {
    return this.steps.has(path);
  }

  /** For a path from `register`. */
  taskAt(path: string): Task<Translation> | undefined {
    return this.steps.get(path)?.();
  }

  /** For a `@cImport` in a file, which stands for the text of a header. */
  taskForImport(file: string, text: string): Task<Translation> | undefined {
    return this.start({ header: { text }, ...this.importSettings(file) });
  }

  importSettings(file: string): Omit<Job, "header"> {
    const { workspace } = this;
    const { module, libc } = workspace.moduleOf(file);
    // The program decides on the target and on libc, also for a file of its dependencies.
    const origin = workspace.moduleOf(this.tools?.origin ?? file);
    const flags = flagsOf(origin.configuration);
    return { flags, libc: libc || origin.libc, ...settingsOf(module?.c, workspace.homeOf(file)) };
  }

  /** Nothing while it is under way. */
  resultOf(task: Task<Translation> | undefined): Translation | undefined {
    const translation = task && this.workspace.queries.resultOf(task);
    if (translation?.caveat) this.caveats.add(translation.caveat);
    return translation;
  }

  /** Among those that this request has used. */
  translationAt(path: string): Translation | undefined {
    return [...this.tasks.values()].find(({ result }) => result?.source?.path === path)?.result;
  }

  private originConfiguration(): Configuration {
    return this.workspace.moduleOf(this.tools?.origin ?? "").configuration;
  }

  private start(job: Job): Task<Translation> | undefined {
    const { zig, translator } = this.tools ?? {};
    if (!zig || !translator) return undefined;
    this.workspace.missedStd ||= !this.workspace.zig;
    if (!this.workspace.zig) return undefined;
    if (job.isOpen) this.caveats.add("some C settings are not known");
    return memo(this.tasks, JSON.stringify(job), () => translator.taskFor(job, zig, this.workspace));
  }
}

/** Why the compiler will not build for a target. */
export function rejection({ origin }: Configuration, fault: string): string {
  return `${origin === "zigtidy.json" ? '"target" in zigtidy.json' : "the build's target"}: ${fault}`;
}
