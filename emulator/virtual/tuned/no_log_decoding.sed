# With logging off, MsQuic still decodes every packet for the log.
# edits: connection.c crypto.c packet_builder.c stream_send.c
s|QuicTraceLog\(Stream\)\?VerboseEnabled()|FALSE|
