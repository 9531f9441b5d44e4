import type { Command } from 'commander';

interface Entry {
  description: string;
  load(): Promise<{ register(program: Command): void }>;
}

const commands: Record<string, Entry> = {
  run: { description: 'start a campaign, or resume the one of that name', load: () => import('./run.ts') },
  status: {
    description: 'show where a campaign stands, also with no server running',
    load: () => import('./status.ts'),
  },
  list: { description: "list the store's campaigns, a line each", load: () => import('./list.ts') },
  pause: { description: 'start no more work; replies in flight are kept', load: () => import('./pause.ts') },
  resume: { description: 'go on with a campaign; runs it here if no server is up', load: () => import('./resume.ts') },
  cancel: { description: 'end a campaign, and keep its results', load: () => import('./cancel.ts') },
  delete: {
    description: 'remove a campaign that is not running from the store, after asking',
    load: () => import('./delete.ts'),
  },
  show: { description: 'print one candidate: its reply, verdict, diff and figures', load: () => import('./show.ts') },
  report: {
    description: "write a campaign's verdict and evidence as one HTML file, also while it runs",
    load: () => import('./report.ts'),
  },
  export: {
    description: 'tidy and review a candidate or a patch, and print it for `git apply` or `git am`',
    load: () => import('./export.ts'),
  },
  check: {
    description: 'parse, patch, compile, guard and review replies, patches or whole files, with no server',
    load: () => import('./check.ts'),
  },
  eval: {
    description: 'measure replies, patches or controls against stock, with no server',
    load: () => import('./eval.ts'),
  },
  compare: {
    description: 'judge a patch against stock, cubic or another patch; exits with 1 if it fails',
    load: () => import('./compare.ts'),
  },
  challenge: {
    description: 'search for scenarios in which a patch does worse, and write them to a file',
    load: () => import('./challenge.ts'),
  },
  traces: { description: 'inspect, convert and download bandwidth traces', load: () => import('./traces.ts') },
  select: {
    description: 'choose the most telling conditions of a utility matrix, and rank its candidates by them',
    load: () => import('./select.ts'),
  },
  init: { description: 'write a commented campaign file', load: () => import('./init.ts') },
  doctor: {
    description: 'check this machine, and name the command that installs what is missing',
    load: () => import('./doctor.ts'),
  },
  worker: {
    description: "work on the store's campaigns until stopped; logs go to standard error",
    load: () => import('./worker.ts'),
  },
  server: {
    description: "run the home's embedded Temporal server and its UI until Ctrl-C",
    load: () => import('./server.ts'),
  },
};

/** Loads the wanted command alone. The others are only named, which is all that the help and a misspelling need. */
export async function addCommands(program: Command, wanted: string | undefined): Promise<void> {
  for (const [name, { description, load }] of Object.entries(commands)) {
    if (name === wanted) (await load()).register(program);
    else program.command(name);
    program.commands.at(-1)?.description(description);
  }
}
