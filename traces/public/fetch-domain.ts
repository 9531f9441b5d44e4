import { mkdir, readdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { UserError } from '../../campaign/user-error.ts';
import { meanMbps, windowsOf, type Capacity } from '../capacity.ts';
import type { PublicDomain } from './catalogue.ts';
import { chooseWindows, usableWindows, type Window } from './choose-windows.ts';
import { downloadSource } from './download.ts';

export interface FetchedDomain {
  domain: string;
  folder: string;
  traces: number;
  recordings: number;
  meanMbps: number;
}

/** Fills a folder with a domain's traces, the table of their recordings and their credits, once all have arrived. */
export async function fetchDomain(domain: PublicDomain, folder: string, baseUrl: string): Promise<FetchedDomain> {
  const windows: Window[] = [];
  for (const source of domain.sources) {
    for (const download of await downloadSource(source, baseUrl)) {
      windows.push(...usableWindows(source, download, domain.windowS));
    }
  }
  const chosen = chooseWindows(windows, domain.meanMbps);
  const names = chosen.map((_, index) => `${domain.name}-${String(index + 1).padStart(2, '0')}.txt`);
  const files = new Map(chosen.map((window, index) => [names[index]!, asTwoColumns(window.capacity)]));
  files.set('sources.tsv', sourcesTable(chosen, names)).set('README.md', credits(domain));

  await mkdir(folder, { recursive: true });
  for (const name of await readdir(folder)) {
    const path = join(folder, name);
    if (name.startsWith('.') || (files.has(name) && (await readFile(path, 'utf8')) === files.get(name))) continue;
    throw new UserError(`${path} is in the way. Move it, or name another folder with --out.`);
  }
  for (const [name, content] of files) await writeFile(join(folder, name), content);
  return {
    domain: domain.name,
    folder,
    traces: chosen.length,
    recordings: new Set(chosen.map((window) => window.download)).size,
    meanMbps: chosen.reduce((sum, window) => sum + window.meanMbps, 0) / chosen.length,
  };
}

/** A row a second, since the format gives its last row the median step. */
function asTwoColumns(capacity: Capacity): string {
  const seconds = windowsOf(capacity, 1000).map((second, index) => `${index} ${Number(meanMbps(second).toFixed(6))}\n`);
  return `seconds Mbps\n${seconds.join('')}`;
}

function sourcesTable(windows: Window[], names: string[]): string {
  const rows = windows.map(({ source, download, startMs }, index) => [
    names[index],
    source.repo,
    source.commit,
    download.path,
    download.sha256,
    Math.round(startMs) / 1000,
  ]);
  const header = ['file', 'repo', 'commit', 'upstream_path', 'upstream_sha256', 'window_start_s'];
  return [header, ...rows].map((cells) => `${cells.join('\t')}\n`).join('');
}

function credits(domain: PublicDomain): string {
  const sources = domain.sources.map(
    ({ credit, licence, repo, commit }) =>
      `- ${credit}. Licence: ${licence}. https://github.com/${repo}/tree/${commit}\n`,
  );
  const changes = `Changed from the originals: cut into windows of ${domain.windowS} s and averaged over each second.`;
  return `# ${domain.name} traces\n\n${changes}\n\`sources.tsv\` names each file's source, whose licence it keeps.\n\n${sources.join('')}`;
}
