import { program } from '../../emulator/toolchain/programs.ts';
import { Disturbed, type FinishedRun } from '../run.ts';
import { listeningPorts, type Network } from './real-time.ts';
import { requireUndisturbed, type Timing } from './timing.ts';

const address = '127.0.0.1';

/** The built-in link, in a process of its own between two loopback ports. */
export const loopbackNetwork: Network = {
  name: 'realtime',
  serverAddress: address,
  prepare: (notify) => program('link', notify),
  async startClients({ job, serverPorts, start, clientCommand, notify }) {
    const relay = start((await program('link', notify)).path, [job, ...serverPorts.map(String)]);
    const clients = (await listeningPorts(relay)).map((port, flow) => {
      const [path, ...args] = clientCommand(flow, address, port);
      return start(path, args);
    });
    return {
      clients,
      async finish() {
        relay.input.end();
        const report = await relay.next<Pick<FinishedRun, 'link' | 'packets'> & { timing: Timing }>();
        if (!report) throw new Disturbed(`The link stopped during the run. ${relay.stderr().trim()}`);
        requireUndisturbed('link', report.timing);
        return { link: report.link, packets: report.packets };
      },
    };
  },
};
