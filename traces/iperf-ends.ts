import type { Report } from './iperf-reports.ts';

type End = Report['end'];

/** iperf 2 says "with". iperf3 says "to", and its ports do not tell the direction. */
const connectionLine = /\[[ *]*(\d+)\] local \S+ port (\d+) connected with/;

/** Follows the lines around iperf's intervals, which tell whether this end sent or received each stream. */
export class Ends {
  #listeningPort: string | undefined;
  #isFullDuplex = false;
  #ofTest: End;
  readonly #ofStream = new Map<string, End>();

  notice(line: string): void {
    this.#listeningPort = /Server listening on (?:\w+ port )?(\d+)/.exec(line)?.[1] ?? this.#listeningPort;
    if (/Connecting to host|Client connecting to/.test(line)) this.#ofTest = 'sender';
    if (/Reverse mode|Accepted connection/.test(line)) this.#ofTest = 'receiver';
    const [, id, port] = connectionLine.exec(line) ?? [];
    const isAccepted = port === this.#listeningPort;
    if (!id) return;
    this.#isFullDuplex = line.includes('(full-duplex)');
    if (isAccepted || this.#ofTest)
      this.#ofStream.set(id, isAccepted !== line.includes('(reverse)') ? 'receiver' : 'sender');
  }

  /** `role` is iperf3's RX or TX, and `rest` what follows the rate on the line. */
  of(stream: string | undefined, role: string | undefined, rest: string): End {
    if (role) return role === 'RX' ? 'receiver' : 'sender';
    // iperf 2 stars the traffic that flows from the server to the client.
    if (stream?.startsWith('*') && this.#listeningPort === undefined) return 'receiver';
    if (stream?.startsWith('*') && this.#isFullDuplex) return 'sender';
    const connected = this.#ofStream.get(stream?.replace('*', '') ?? '');
    if (connected) return connected;
    // Only a sender counts retransmissions or datagrams alone, and only a receiver knows the jitter.
    if (/^\s+\d+(\s+[\d.]+ [KMG]?Bytes)?\s*$/.test(rest)) return 'sender';
    return /^\s+[\d.]+ ms\s/.test(rest) ? 'receiver' : this.#ofTest;
  }
}
