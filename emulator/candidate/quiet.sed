# With logging off, connection.h still walks the table of streams for a log line, at every packet.
s|^    QuicStreamSetGetFlowControlSummary($|    if (FALSE) QuicStreamSetGetFlowControlSummary(|
