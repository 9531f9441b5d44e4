# Edits the tuned build's copy of MsQuic's core. On a source where a line does not match, it is only slower.
# With logging off, MsQuic still decodes every packet for the log.
s|QuicTraceLog\(Stream\)\?VerboseEnabled()|FALSE|
# See lost_filter.h. The second edit is made only if the first, which comes earlier in the file, was.
/^ *\*LossDetection->LostPacketsTail = Packet;/{h;s|$| note_lost(Packet->PacketNumber);|}
/^ *if (LastLostPacket->PacketNumber < AckBlock->Low) {/{x;/LostPacketsTail/!{x;b};x;s/) {/ || !may_hold_lost(AckBlock->Low, QuicRangeGetHigh(AckBlock))) {/}
