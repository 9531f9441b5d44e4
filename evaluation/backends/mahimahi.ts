import { readFileSync, statSync } from 'node:fs';
import { readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import pLimit from 'p-limit';
import type { Schedule } from '../../campaign/measurement.ts';
import { UserError } from '../../campaign/user-error.ts';
import { findOnPath } from '../../emulator/toolchain/tools.ts';
import { type Link, type Scenario, upLinkOf } from '../../scenarios/scenario.ts';
import { signalName } from './exit.ts';
import { Disturbed } from '../run.ts';
import { readLinkLog } from './mahimahi-log.ts';
import type { Exit } from './process.ts';
import type { Network } from './real-time.ts';

/** What keeps mahimahi from running here, each with its fix. */
export function mahimahiProblems(): string[] {
  const shells = ['mm-delay', 'mm-link'].map(findOnPath).filter((path) => path !== undefined);
  if (shells.length < 2) return ['mm-delay and mm-link are not installed: sudo apt-get install mahimahi'];
  const setuidRoot = shells.map((path) => statSync(path)).every(({ uid, mode }) => uid === 0 && (mode & 0o4000) !== 0);
  const forwards = readFileSync('/proc/sys/net/ipv4/ip_forward', 'utf8').trim() === '1';
  return [
    ...(setuidRoot ? [] : [`its shells must be setuid root: sudo chmod u+s ${shells.join(' ')}`]),
    ...(forwards ? [] : ['IP forwarding is off: sudo sysctl -w net.ipv4.ip_forward=1']),
    ...(process.getuid?.() === 0 ? ['it refuses to run as root: run ccforge as another user'] : []),
  ];
}

// Only the innermost shell knows the address of the host outside. It runs the clients, seven words each.
const clientsScript = `
echo '{"started":true}'
exec 3<&0
clients=
while [ $# -gt 0 ]; do
  env -i \${CCFORGE_NO_SECCOMP:+CCFORGE_NO_SECCOMP=1} "$1" "$2" "$3" "$MAHIMAHI_BASE" "$5" "$6" "$7" <&3 &
  clients="$clients $!"
  shift 7
done
for client in $clients; do wait "$client" || { echo "client ended with $?" >&2; exit 1; }; done`.trim();

// Shells that start at the same moment pick the same addresses, and one of them fails.
const oneStartAtATime = pLimit(1);

function traceText(schedule: Schedule): string {
  return Array.from(schedule, (chances, index) => `${index + 1}\n`.repeat(chances)).join('');
}

function linkFlags(way: 'uplink' | 'downlink', { queueBytes, aqm }: Link, log: string): string[] {
  const queueArgs = `bytes=${queueBytes}${aqm ? ',target=5,interval=100' : ''}`;
  return [`--${way}-queue=${aqm ?? 'droptail'}`, `--${way}-queue-args=${queueArgs}`, `--${way}-log=${log}`];
}

function lossShell(way: 'uplink' | 'downlink', { randomLoss }: Link): string[] {
  return randomLoss ? ['mm-loss', way, randomLoss.toFixed(6)] : [];
}

function refusal(scenario: Scenario): string | undefined {
  const { rttMs, rttSteps, rttTrace, down, flows } = scenario;
  if (rttMs % 2 !== 0) return `mm-delay takes whole milliseconds each way, so the RTT must be even, not ${rttMs}`;
  if (rttTrace || rttSteps?.length) return 'mm-delay cannot change the RTT during a run';
  if (flows.some((flow) => (flow.rttMs ?? rttMs) !== rttMs)) return 'mm-delay gives all flows the same RTT';
  const links = [down, upLinkOf(scenario)];
  if (links.some(({ aqm }) => aqm === 'fq_codel')) return 'mm-link has no fq_codel';
  const lacking = ['ecn', 'policer', 'burstLoss', 'jitterMs', 'reorder', 'lumpMs'] as const;
  const used = lacking.filter((key) => links.some((link) => link[key]));
  return used.length > 0 ? `it has nothing for ${used.join(' or ')}` : undefined;
}

/** The shells hide how a client ended, so the script says. */
function clientExit(stderr: string): Exit {
  const status = Number(/client ended with (\d+)/.exec(stderr)?.[1] ?? NaN);
  if (Number.isNaN(status)) return { exitCode: 0, signal: 'mahimahi failed' };
  return status > 128 ? { exitCode: 0, signal: signalName(status - 128) } : { exitCode: status, signal: undefined };
}

/** The user's installed `mm-delay` and `mm-link`, with the servers outside and the clients inside. */
export const mahimahiNetwork: Network = {
  name: 'mahimahi',
  refusal,
  // The address of the shell's outer end exists only once the shell does.
  serverAddress: '0.0.0.0',
  async prepare() {
    const problems = mahimahiProblems();
    if (problems.length > 0) throw new UserError(`mahimahi cannot run: ${problems.join('; ')}.`);
  },
  async startClients({ run, folder, serverPorts, start, clientCommand }) {
    const { scenario, schedules } = run;
    const [uplinkTrace, downlinkTrace] = [join(folder, 'up.trace'), join(folder, 'down.trace')];
    const [uplinkLog, downlinkLog] = [join(folder, 'up.log'), join(folder, 'down.log')];
    await writeFile(uplinkTrace, traceText(schedules.up));
    await writeFile(downlinkTrace, traceText(schedules.down));
    const link = [
      ...linkFlags('uplink', upLinkOf(scenario), uplinkLog),
      ...linkFlags('downlink', scenario.down, downlinkLog),
    ];
    const clients = serverPorts.flatMap((port, flow) => clientCommand(flow, 'outside', port));
    const args = [
      String(scenario.rttMs / 2),
      ...lossShell('downlink', scenario.down),
      'mm-link',
      uplinkTrace,
      downlinkTrace,
      ...link,
      '--',
      ...lossShell('uplink', upLinkOf(scenario)),
      'sh',
      '-c',
      clientsScript,
      'sh',
      ...clients,
    ];
    const shell = await oneStartAtATime(async () => {
      // A shell that is killed leaves its NAT rules behind. It ends by itself once its clients' input closes.
      const started = start('mm-delay', args, { env: { PATH: process.env.PATH }, graceMs: 5000 });
      if (await started.next()) return started;
      await started.exit;
      throw new Disturbed(`The mahimahi shell did not start: ${started.stderr().split('\n')[0]}`);
    });
    return {
      clients: serverPorts.map(() => ({ ...shell, exit: shell.exit.then(() => clientExit(shell.stderr())) })),
      async finish() {
        await shell.exit;
        const [up, down] = [
          readLinkLog(await readFile(uplinkLog, 'utf8')),
          readLinkLog(await readFile(downlinkLog, 'utf8')),
        ];
        await Promise.all([rm(uplinkLog), rm(downlinkLog)]);
        return { link: down, packets: up.arrived + down.arrived };
      },
    };
  },
};
