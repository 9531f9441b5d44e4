import {
  accessSync,
  constants,
  existsSync,
  mkdirSync,
  readdirSync,
  rmdirSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, parse } from 'node:path';
import { Document, isMap, visit } from 'yaml';
import { UserError } from '../../campaign/user-error.ts';
import type { WrittenScenario } from '../../scenarios/file/schema.ts';
import type { Counterexample } from './counterexample.ts';
import { describeCounterexample } from './describe.ts';

/** A line break in a file's name would end the comment. */
const comment = (lines: string[]): string =>
  lines.map((line) => `# ${line.replace(/[\p{Cc}\u2028\u2029]/gu, ' ')}\n`).join('');

/** A line for each key and each flow, as the manual writes scenarios. */
function yamlOf(scenario: WrittenScenario): string {
  const document = new Document([scenario]);
  visit(document, {
    Collection(_, node, path) {
      const isFlowList = !isMap(node) && node === document.getIn([0, 'flows']);
      node.flow = path.length > 2 && !isFlowList;
    },
  });
  return document.toString({ lineWidth: 0 });
}

/** `remarks` stand above it as a comment. */
type ListedScenario = Pick<Counterexample, 'name' | 'scenario' | 'traces'> & { remarks: string[] };

/** The scenario file of a challenge or a campaign, and the folder beside it that holds any traces that its scenarios name. */
export class CounterexampleFile {
  private readonly traceFolder: string;
  private traces: string[] = [];

  /** Throws if the file cannot be written, so that no search is wasted. */
  constructor(private readonly path: string) {
    this.traceFolder = `${parse(path).name}-traces`;
    if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) {
      throw new UserError(`${path} is a folder. Name a file for the scenarios, such as ${join(path, 'found.yaml')}.`);
    }
    mkdirSync(dirname(path), { recursive: true });
    accessSync(existsSync(path) ? path : dirname(path), constants.W_OK);
  }

  write(heading: string[], found: ListedScenario[]): void {
    this.writeTraces(Object.assign({}, ...found.map(({ traces }) => traces)) as Counterexample['traces']);
    const scenarios = found.map((each) => this.scenarioOf(each));
    const entries = found.map(({ remarks }, index) => `\n${comment(remarks)}${yamlOf(scenarios[index]!)}`);
    const isJson = parse(this.path).ext.toLowerCase() === '.json';
    writeFileSync(
      this.path,
      isJson ? `${JSON.stringify(scenarios, null, 2)}\n` : comment(heading) + (entries.join('') || '[]\n'),
    );
  }

  private scenarioOf({ name, scenario }: ListedScenario): WrittenScenario {
    const { rttTrace, down } = scenario;
    return {
      ...{ name, ...scenario },
      ...(rttTrace && { rttTrace: `${this.traceFolder}/${rttTrace}` }),
      down: { ...down, ...(down.trace && { trace: `${this.traceFolder}/${down.trace}` }) },
    };
  }

  /** It removes only those that it made itself, for scenarios that have since given way to others. */
  private writeTraces(traces: Counterexample['traces']): void {
    const folder = join(dirname(this.path), this.traceFolder);
    const stale = this.traces.filter((name) => !(name in traces));
    for (const name of stale) rmSync(join(folder, name), { force: true });
    this.traces = Object.keys(traces).filter((name) => this.traces.includes(name) || !existsSync(join(folder, name)));
    for (const [name, text] of Object.entries(traces)) {
      mkdirSync(folder, { recursive: true });
      writeFileSync(join(folder, name), text);
    }
    if (stale.length > 0 && readdirSync(folder).length === 0) rmdirSync(folder);
  }
}

export function writeChallenge(
  file: CounterexampleFile,
  { candidate, baseline, seed }: { candidate: string; baseline: string; seed: number },
  found: Counterexample[],
): void {
  const heading = [
    found.length > 0
      ? `Scenarios in which ${candidate} does worse than ${baseline}, the worst first.`
      : `No scenario was found in which ${candidate} does worse than ${baseline}.`,
    `Written by ccforge challenge with --seed ${seed}.`,
  ];
  file.write(
    heading,
    found.map((each) => ({ ...each, remarks: describeCounterexample(each, baseline) })),
  );
}
